// Real time, and how far the simulation has been behind it.
#pragma once

#include <ns3/core-module.h>

#include <algorithm>
#include <chrono>
#include <ostream>

class WallClock {
  public:
    /** Makes this instant the simulation's time 0. */
    void restart() { start_ = std::chrono::steady_clock::now(); }

    ns3::Time lag() const {
        std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start_;
        return ns3::NanoSeconds(elapsed.count()) - ns3::Simulator::Now();
    }

    /** Lag is taken for each frame that a kernel gets, since that is all that real hosts see of it. */
    void noteDelivery() {
        int64_t lagUs = lag().GetMicroSeconds();
        frames_++;
        totalUs_ += lagUs;
        worstUs_ = std::max(worstUs_, lagUs);
    }

    /** Writes the mean and the worst lag. */
    void reportTo(std::ostream& out) const { out << totalUs_ / std::max<int64_t>(1, frames_) << ' ' << worstUs_; }

  private:
    std::chrono::steady_clock::time_point start_;
    int64_t frames_ = 0;
    int64_t totalUs_ = 0;
    int64_t worstUs_ = 0;
};
