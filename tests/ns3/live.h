// Runs the radios in real time, for real hosts on taps.
#pragma once

#include <ns3/core-module.h>
#include <poll.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <iostream>
#include <vector>

#include "tap.h"
#include "wall_clock.h"

/** ns-3's own real-time scheduler spins through short waits. This one sleeps, so it is safe at real-time priority. */
class Live {
  public:
    Live(const std::vector<Tap::Plan>& plans, const std::vector<ns3::Ptr<ns3::WifiNetDevice>>& radios) {
        for (size_t i = 0; i < plans.size(); i++) {
            inputs_.push_back({taps_.emplace_back(plans[i], radios[i], clock_).fd(), POLLIN, 0});
        }
        inputs_.push_back({STDIN_FILENO, POLLIN, 0});
    }

    /** Ends when standard input does, so that it cannot outlive the process that started it. */
    void run() {
        sched_param lowest{sched_get_priority_min(SCHED_RR)};
        if (sched_setscheduler(0, SCHED_RR, &lowest) < 0) {
            std::cerr << "ns-3 may lag, as it is not allowed real-time priority\n";
        }
        clock_.restart();
        std::cout << "ready" << std::endl;
        ns3::Simulator::ScheduleNow(&Live::step, this);
        ns3::Simulator::Run();
        std::cout << "lag ";
        clock_.reportTo(std::cout);
        std::cout << std::endl;
    }

  private:
    /** About one full frame on the air. ns-3 does not say when its next event is due, so time goes in steps. */
    static constexpr int64_t STEP_NS = 500'000;

    /** Sends what the last wait found, and holds the simulation until real time is a step ahead or a frame comes. */
    void step() {
        if (inputs_.back().revents != 0) {
            ns3::Simulator::Stop();
            return;
        }
        for (size_t i = 0; i < taps_.size(); i++) {
            // A deleted interface stays ready for ever, and the loop would spin.
            NS_ABORT_MSG_IF(inputs_[i].revents & POLLERR, "the tap of node " << i << " is gone");
            if (inputs_[i].revents != 0) {
                taps_[i].transmit();
            }
        }
        bool idle = ns3::Simulator::IsFinished();
        timespec untilDue{0, std::max<int64_t>(0, STEP_NS - clock_.lag().GetNanoSeconds())};
        ppoll(inputs_.data(), inputs_.size(), idle ? nullptr : &untilDue, nullptr);
        ns3::Time delay = idle ? clock_.lag() : std::min(clock_.lag(), ns3::NanoSeconds(STEP_NS));
        ns3::Simulator::Schedule(delay, &Live::step, this);
    }

    WallClock clock_;
    /** Callbacks point at these, and a deque never moves its elements. */
    std::deque<Tap> taps_;
    /** Each tap, and last standard input. */
    std::vector<pollfd> inputs_;
};
