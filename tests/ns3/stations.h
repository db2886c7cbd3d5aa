// The station list that a mac80211 driver would give through nl80211.
#pragma once

#include <ns3/wifi-module.h>

#include <cmath>
#include <iterator>
#include <map>
#include <ostream>

#include "addresses.h"

class Stations {
  public:
    explicit Stations(ns3::Ptr<ns3::WifiNetDevice> radio) : own_(radio->GetMac()->GetAddress()) {
        radio->GetPhy()->TraceConnectWithoutContext("PhyTxPsduBegin", ns3::MakeCallback(&Stations::sent, this));
        radio->GetPhy()->TraceConnectWithoutContext("MonitorSnifferRx", ns3::MakeCallback(&Stations::decoded, this));
        radio->GetMac()->TraceConnectWithoutContext("DroppedMpdu", ns3::MakeCallback(&Stations::dropped, this));
    }

    /** Writes each station's totals. */
    void listTo(std::ostream& out) {
        for (auto entry = stations_.begin(); entry != stations_.end();) {
            bool inactive = ns3::Simulator::Now() - entry->second.heard > ns3::Seconds(INACTIVITY_LIMIT_S);
            entry = inactive ? stations_.erase(entry) : std::next(entry);
        }
        out << ' ' << stations_.size();
        for (const auto& [node, station] : stations_) {
            out << ' ' << node << ' ' << std::lround(station.signalDbm) << station.sent << station.received << ' '
                << station.failedFrames;
        }
    }

  private:
    /** mac80211 forgets a station of an IBSS after this long. */
    static constexpr int INACTIVITY_LIMIT_S = 60;
    static constexpr int SIGNAL_AVERAGE_FRAMES = 8;

    struct Direction {
        long frames = 0;
        long bytes = 0;
        /** That of the last unicast frame, which says nothing of the link until there has been one. */
        uint64_t bitrateKbps = 1000;

        friend std::ostream& operator<<(std::ostream& out, const Direction& direction) {
            return out << ' ' << direction.frames << ' ' << direction.bytes << ' ' << direction.bitrateKbps;
        }
    };

    struct Station {
        ns3::Time heard;
        double signalDbm = 0;
        Direction sent;
        Direction received;
        long failedFrames = 0;
    };

    static uint64_t bitrateKbps(const ns3::WifiTxVector& vector) { return vector.GetMode().GetDataRate(vector) / 1000; }

    Station* addressee(const ns3::WifiMacHeader& header) {
        auto found = header.GetAddr1().IsGroup() ? stations_.end() : stations_.find(nodeOf(header.GetAddr1()));
        return header.IsData() && found != stations_.end() ? &found->second : nullptr;
    }

    void sent(ns3::WifiConstPsduMap frames, ns3::WifiTxVector vector, double) {
        const auto& frame = frames.begin()->second;
        if (Station* station = addressee(frame->GetHeader(0))) {
            station->sent.bitrateKbps = bitrateKbps(vector);
            if (!frame->GetHeader(0).IsRetry()) {
                station->sent.frames++;
                station->sent.bytes += frame->GetSize();
            }
        }
    }

    void decoded(ns3::Ptr<const ns3::Packet> frame, uint16_t, ns3::WifiTxVector vector, ns3::MpduInfo,
                 ns3::SignalNoiseDbm level, uint16_t) {
        ns3::WifiMacHeader header;
        frame->PeekHeader(header);
        if (!header.IsData() || !(header.GetAddr1().IsGroup() || header.GetAddr1() == own_)) {
            return;
        }
        auto [entry, added] = stations_.try_emplace(nodeOf(header.GetAddr2()));
        Station& station = entry->second;
        station.heard = ns3::Simulator::Now();
        station.signalDbm += (level.signal - station.signalDbm) / (added ? 1 : SIGNAL_AVERAGE_FRAMES);
        station.received.frames++;
        station.received.bytes += frame->GetSize();
        if (header.GetAddr1() == own_) {
            station.received.bitrateKbps = bitrateKbps(vector);
        }
    }

    void dropped(ns3::WifiMacDropReason reason, ns3::Ptr<const ns3::WifiMpdu> frame) {
        Station* station = addressee(frame->GetHeader());
        if (station && reason == ns3::WIFI_MAC_DROP_REACHED_RETRY_LIMIT) {
            station->failedFrames++;
        }
    }

    ns3::Mac48Address own_;
    std::map<int, Station> stations_;
};
