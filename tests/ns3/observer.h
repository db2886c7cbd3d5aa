// The results that are read from a node's packets, in the same way whichever protocol routes it.
#pragma once

#include <ns3/internet-module.h>
#include <ns3/wifi-module.h>

#include <map>
#include <ostream>
#include <utility>

#include "headers.h"

class Observer {
  public:
    explicit Observer(ns3::Ptr<ns3::WifiNetDevice> radio) {
        auto ip = radio->GetNode()->GetObject<ns3::Ipv4L3Protocol>();
        ip->TraceConnectWithoutContext("Tx", ns3::MakeCallback(&Observer::sent, this));
        ip->TraceConnectWithoutContext("Drop", ns3::MakeCallback(&Observer::dropped, this));
        radio->GetMac()->TraceConnectWithoutContext("AckedMpdu", ns3::MakeCallback(&Observer::acknowledged, this));
    }

    /** Writes totals since the start, and then when each route last carried a packet. */
    void reportTo(std::ostream& out) const {
        out << controlBytes_ << ' ' << ttlDrops_ << ' ' << nextHopChanges_ << ' ' << routes_.size();
        for (const auto& entry : routes_) {
            out << ' ' << entry.second.usedUs;
        }
    }

  private:
    struct Route {
        int nextHop;
        int64_t usedUs;
    };

    void sent(ns3::Ptr<const ns3::Packet> packet, ns3::Ptr<ns3::Ipv4>, uint32_t) {
        Headers headers(*packet, 0);
        controlBytes_ += headers.isControl() ? headers.lengthBytes() : 0;
    }

    void dropped(const ns3::Ipv4Header&, ns3::Ptr<const ns3::Packet>, ns3::Ipv4L3Protocol::DropReason reason,
                 ns3::Ptr<ns3::Ipv4>, uint32_t) {
        ttlDrops_ += reason == ns3::Ipv4L3Protocol::DROP_TTL_EXPIRED ? 1 : 0;
    }

    void acknowledged(ns3::Ptr<const ns3::WifiMpdu> frame) {
        Headers headers(*frame->GetPacket(), Headers::LLC_BYTES);
        if (headers.isUserTraffic()) {
            Route now{nodeOf(frame->GetHeader().GetAddr1()), ns3::Simulator::Now().GetMicroSeconds()};
            Route& before = routes_.try_emplace({headers.destination(), headers.protocol()}, now).first->second;
            nextHopChanges_ += std::exchange(before, now).nextHop != now.nextHop ? 1 : 0;
        }
    }

    /** By destination and protocol. */
    std::map<std::pair<int, int>, Route> routes_;
    long controlBytes_ = 0;
    long ttlDrops_ = 0;
    long nextHopChanges_ = 0;
};
