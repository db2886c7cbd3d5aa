// What a node's radio and kernel could tell a daemon about load.
#pragma once

#include <ns3/internet-module.h>
#include <ns3/wifi-module.h>

#include <map>
#include <ostream>
#include <set>
#include <tuple>

#include "headers.h"

class Meter {
  public:
    /** Overhearing slows the simulation, and finds nothing where there is no TCP. */
    Meter(ns3::Ptr<ns3::WifiNetDevice> radio, bool overhear) {
        auto ip = radio->GetNode()->GetObject<ns3::Ipv4L3Protocol>();
        ip->TraceConnectWithoutContext("Tx", ns3::MakeCallback(&Meter::sent, this));
        ip->TraceConnectWithoutContext("Rx", ns3::MakeCallback(&Meter::received, this));
        auto phy = radio->GetPhy();
        phy->GetState()->TraceConnectWithoutContext("State", ns3::MakeCallback(&Meter::stateEnded, this));
        if (overhear) {
            phy->TraceConnectWithoutContext("PhyRxEnd", ns3::MakeCallback(&Meter::decoded, this));
        }
    }

    /** Writes what happened since the last call, and starts again. */
    void drainTo(std::ostream& out) {
        out << interval_.busy.GetMicroSeconds() << ' ' << interval_.transmitting.GetMicroSeconds();
        out << interval_.sent << interval_.received << ' ' << interval_.flows.size();
        for (const auto& [flow, volume] : interval_.flows) {
            out << ' ' << flow.first << ' ' << flow.second << volume;
        }
        out << interval_.handled << interval_.overheard;
        interval_ = {};
    }

  private:
    struct Volume {
        long packets = 0;
        long bytes = 0;

        void add(const Headers& headers) {
            packets++;
            bytes += headers.lengthBytes();
        }

        friend std::ostream& operator<<(std::ostream& out, const Volume& volume) {
            return out << ' ' << volume.packets << ' ' << volume.bytes;
        }
    };

    struct Sessions {
        std::set<std::tuple<int, int, int, int>> ends;

        void note(const Headers& headers) {
            if (headers.isTcpData()) {
                ends.emplace(headers.source(), headers.sourcePort(), headers.destination(), headers.destinationPort());
            }
        }

        friend std::ostream& operator<<(std::ostream& out, const Sessions& sessions) {
            out << ' ' << sessions.ends.size();
            for (const auto& [from, fromPort, to, toPort] : sessions.ends) {
                out << ' ' << from << ' ' << fromPort << ' ' << to << ' ' << toPort;
            }
            return out;
        }
    };

    struct Interval {
        ns3::Time busy;
        ns3::Time transmitting;
        Volume sent;
        Volume received;
        /** By destination and protocol. */
        std::map<std::pair<int, int>, Volume> flows;
        Sessions handled;
        Sessions overheard;
    };

    void stateEnded(ns3::Time, ns3::Time duration, WifiPhyState state) {
        if (state != WifiPhyState::IDLE) {
            interval_.busy += duration;
        }
        if (state == WifiPhyState::TX) {
            interval_.transmitting += duration;
        }
    }

    void sent(ns3::Ptr<const ns3::Packet> packet, ns3::Ptr<ns3::Ipv4>, uint32_t) {
        Headers headers(*packet, 0);
        interval_.sent.add(headers);
        interval_.handled.note(headers);
        if (headers.isUserTraffic()) {
            interval_.flows[{headers.destination(), headers.protocol()}].add(headers);
        }
    }

    void received(ns3::Ptr<const ns3::Packet> packet, ns3::Ptr<ns3::Ipv4>, uint32_t) {
        Headers headers(*packet, 0);
        interval_.received.add(headers);
        interval_.handled.note(headers);
    }

    void decoded(ns3::Ptr<const ns3::Packet> frame) {
        ns3::WifiMacHeader mac;
        uint32_t macBytes = frame->PeekHeader(mac);
        if (mac.IsData()) {
            interval_.overheard.note(Headers(*frame, macBytes + Headers::LLC_BYTES));
        }
    }

    Interval interval_;
};
