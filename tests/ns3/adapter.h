// An ns-3 routing protocol that decides nothing: it tells the process at the other end of the pipe what happens to its
// node, and does as it is told. Simulated time stands still until the answer is complete.
#pragma once

#include <ns3/internet-module.h>
#include <ns3/wifi-module.h>

#include <map>
#include <ostream>
#include <string>

#include "meter.h"
#include "stations.h"

class Adapter : public ns3::Ipv4RoutingProtocol {
  public:
    Adapter(ns3::Ptr<ns3::WifiNetDevice> radio, ns3::Time start, bool overhear);

    ns3::Ptr<ns3::Ipv4Route> RouteOutput(ns3::Ptr<ns3::Packet>, const ns3::Ipv4Header& header, ns3::Ptr<ns3::NetDevice>,
                                         ns3::Socket::SocketErrno& error) override;
    bool RouteInput(ns3::Ptr<const ns3::Packet> packet, const ns3::Ipv4Header& header, ns3::Ptr<const ns3::NetDevice>,
                    UnicastForwardCallback forward, MulticastForwardCallback, LocalDeliverCallback deliver,
                    ErrorCallback) override;

    // A node's one interface never changes.
    void NotifyInterfaceUp(uint32_t) override {}
    void NotifyInterfaceDown(uint32_t) override {}
    void NotifyAddAddress(uint32_t, ns3::Ipv4InterfaceAddress) override {}
    void NotifyRemoveAddress(uint32_t, ns3::Ipv4InterfaceAddress) override {}
    void SetIpv4(ns3::Ptr<ns3::Ipv4>) override {}
    void PrintRoutingTable(ns3::Ptr<ns3::OutputStreamWrapper>, ns3::Time::Unit) const override {}

  private:
    struct NextHops {
        int plain;
        int tcp;
        int udp;
    };

    void boot();
    void timerExpired();
    void packetArrived(ns3::Ptr<ns3::Socket> socket);
    void measure();
    void frameArrived(ns3::Ptr<ns3::NetDevice>, ns3::Ptr<const ns3::Packet>, uint16_t, const ns3::Address& sender,
                      const ns3::Address&, ns3::NetDevice::PacketType);

    std::ostream& beginEvent(const std::string& name) const;
    void obeyAnswer();
    void send(int to, const std::string& hex);
    ns3::Ptr<ns3::Ipv4Route> lookUp(const ns3::Ipv4Header& header) const;
    ns3::Ptr<ns3::Ipv4Route> routeVia(int gateway, ns3::Ipv4Address destination) const;

    ns3::Ptr<ns3::WifiNetDevice> radio_;
    int node_;
    Meter meter_;
    Stations stations_;
    ns3::Ptr<ns3::Socket> socket_;
    ns3::EventId timer_;
    std::map<int, NextHops> routes_;
    /** The neighbours whose next frame is to be reported, and since when. */
    std::map<int, ns3::Time> awaited_;
};
