// The IPv4 and transport headers at some offset in a packet.
#pragma once

#include <ns3/packet.h>

#include <array>
#include <cstdint>

#include "addresses.h"

/** No node here sends IP options, so every field has a fixed place. */
class Headers {
  public:
    static constexpr uint32_t LLC_BYTES = 8;

    Headers(const ns3::Packet& packet, uint32_t offset) : offset_(offset) {
        packet.CopyData(bytes_.data(), bytes_.size());
    }

    int lengthBytes() const { return number(2, 2); }
    int protocol() const { return number(9, 1); }
    int source() const { return nodeOf(ns3::Ipv4Address(number(12, 4))); }
    int destination() const { return nodeOf(ns3::Ipv4Address(number(16, 4))); }
    int sourcePort() const { return number(20, 2); }
    int destinationPort() const { return number(22, 2); }

    bool isControl() const {
        return protocol() == UDP && (destinationPort() == OLSR_PORT || destinationPort() == AODV_PORT);
    }
    bool isUserTraffic() const { return (protocol() == TCP || protocol() == UDP) && !isControl(); }
    bool isTcpData() const {
        return protocol() == TCP && lengthBytes() > 20 + 4 * static_cast<int>(number(32, 1) >> 4);
    }

  private:
    uint32_t number(uint32_t at, uint32_t length) const {
        uint32_t value = 0;
        for (uint32_t i = 0; i < length; i++) {
            value = value << 8 | bytes_.at(offset_ + at + i);
        }
        return value;
    }

    uint32_t offset_;
    std::array<uint8_t, 80> bytes_{};
};
