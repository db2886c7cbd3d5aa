// The lines on the pipe name nodes by number. These turn a number into that node's addresses, and back.
#pragma once

#include <ns3/ipv4-address.h>
#include <ns3/mac48-address.h>

#include <array>
#include <cstdint>

constexpr uint32_t NETWORK = 0x0A4D0000;  // 10.77.0.0
constexpr uint32_t NETMASK = 0xFFFF0000;
constexpr uint16_t OLSR_PORT = 698;
constexpr uint16_t AODV_PORT = 654;
constexpr uint8_t TCP = 6;
constexpr uint8_t UDP = 17;

/** A node's one radio comes after its loopback interface. */
constexpr uint32_t RADIO_INTERFACE = 1;

inline ns3::Ipv4Address ipOf(int node) { return ns3::Ipv4Address(NETWORK + node + 1); }

inline ns3::Ipv4Address broadcastIp() { return ns3::Ipv4Address(NETWORK | ~NETMASK); }

inline int nodeOf(ns3::Ipv4Address address) { return static_cast<int>(address.Get() - NETWORK - 1); }

/** ns-3 numbers devices from 1, in the order in which they are made. */
inline int nodeOf(ns3::Mac48Address address) {
    std::array<uint8_t, 6> bytes{};
    address.CopyTo(bytes.data());
    return (bytes[4] << 8 | bytes[5]) - 1;
}
