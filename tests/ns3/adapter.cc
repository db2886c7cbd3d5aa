#include "adapter.h"

#include <iostream>
#include <vector>

using namespace ns3;

Adapter::Adapter(Ptr<WifiNetDevice> radio, Time start, bool overhear)
    : radio_(radio),
      node_(static_cast<int>(radio->GetNode()->GetId())),
      meter_(radio, overhear),
      stations_(radio),
      socket_(Socket::CreateSocket(radio->GetNode(), UdpSocketFactory::GetTypeId())) {
    socket_->SetRecvCallback(MakeCallback(&Adapter::packetArrived, this));
    radio->GetNode()->RegisterProtocolHandler(MakeCallback(&Adapter::frameArrived, this), Ipv4L3Protocol::PROT_NUMBER,
                                              radio);
    Simulator::Schedule(start, &Adapter::boot, this);
}

void Adapter::boot() {
    socket_->Bind(InetSocketAddress(Ipv4Address::GetAny(), OLSR_PORT));
    Simulator::Schedule(Seconds(1), &Adapter::measure, this);
    beginEvent("boot");
    obeyAnswer();
}

void Adapter::timerExpired() {
    beginEvent("timer");
    obeyAnswer();
}

void Adapter::packetArrived(Ptr<Socket> socket) {
    Address sender;
    Ptr<Packet> packet = socket->RecvFrom(sender);
    std::vector<uint8_t> bytes(packet->GetSize());
    packet->CopyData(bytes.data(), bytes.size());
    std::string hex;
    for (uint8_t byte : bytes) {
        hex += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 0xF]};
    }
    beginEvent("packet") << nodeOf(InetSocketAddress::ConvertFrom(sender).GetIpv4()) << ' ' << hex;
    obeyAnswer();
}

void Adapter::measure() {
    Simulator::Schedule(Seconds(1), &Adapter::measure, this);
    stations_.listTo(beginEvent("load"));
    meter_.drainTo(std::cout << ' ');
    obeyAnswer();
}

void Adapter::frameArrived(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address& sender, const Address&,
                           NetDevice::PacketType) {
    auto awaited = awaited_.extract(nodeOf(Mac48Address::ConvertFrom(sender)));
    if (awaited) {
        // The daemon's load thread looks for such frames at this interval.
        constexpr int64_t LISTEN_INTERVAL_US = 25'000;
        int64_t waitedUs = (Simulator::Now() - awaited.mapped()).GetMicroSeconds();
        Simulator::Schedule(MicroSeconds(LISTEN_INTERVAL_US - waitedUs % LISTEN_INTERVAL_US),
                            [this, neighbor = awaited.key()] {
                                beginEvent("heard") << neighbor;
                                obeyAnswer();
                            });
    }
}

std::ostream& Adapter::beginEvent(const std::string& name) const {
    return std::cout << name << ' ' << Simulator::Now().GetMicroSeconds() << ' ' << node_ << ' ';
}

void Adapter::obeyAnswer() {
    std::cout << std::endl;
    std::string command;
    while (std::cin >> command && command != "wake") {
        if (command == "send") {
            int to = 0;
            std::string hex;
            std::cin >> to >> hex;
            send(to, hex);
        } else if (command == "listen") {
            int neighbor = 0;
            std::cin >> neighbor;
            awaited_[neighbor] = Simulator::Now();
        } else if (command == "routes") {
            size_t count = 0;
            std::cin >> count;
            routes_.clear();
            for (int destination = 0; routes_.size() < count && std::cin >> destination;) {
                NextHops& next = routes_[destination];
                std::cin >> next.plain >> next.tcp >> next.udp;
            }
        } else {
            NS_FATAL_ERROR("unknown answer '" << command << "'");
        }
    }
    int64_t wakeUs = 0;
    NS_ABORT_MSG_UNLESS(std::cin >> wakeUs, "the pipe ended inside an answer");
    Time wake = Max(MicroSeconds(wakeUs), Simulator::Now());
    if (!timer_.IsRunning() || TimeStep(timer_.GetTs()) != wake) {
        timer_.Cancel();
        timer_ = Simulator::Schedule(wake - Simulator::Now(), &Adapter::timerExpired, this);
    }
}

/** A negative number stands for all neighbours. */
void Adapter::send(int to, const std::string& hex) {
    std::vector<uint8_t> bytes(hex.size() / 2);
    for (size_t i = 0; i < bytes.size(); i++) {
        bytes[i] = std::stoi(hex.substr(2 * i, 2), nullptr, 16);
    }
    auto packet = Create<Packet>(bytes.data(), bytes.size());
    auto udp = radio_->GetNode()->GetObject<UdpL4Protocol>();
    if (to < 0) {
        udp->Send(packet, ipOf(node_), broadcastIp(), OLSR_PORT, OLSR_PORT);
    } else {
        udp->Send(packet, ipOf(node_), ipOf(to), OLSR_PORT, OLSR_PORT, routeVia(to, ipOf(to)));
    }
}

Ptr<Ipv4Route> Adapter::RouteOutput(Ptr<Packet>, const Ipv4Header& header, Ptr<NetDevice>, Socket::SocketErrno& error) {
    Ptr<Ipv4Route> route = lookUp(header);
    error = route ? Socket::ERROR_NOTERROR : Socket::ERROR_NOROUTETOHOST;
    return route;
}

bool Adapter::RouteInput(Ptr<const Packet> packet, const Ipv4Header& header, Ptr<const NetDevice>,
                         UnicastForwardCallback forward, MulticastForwardCallback, LocalDeliverCallback deliver,
                         ErrorCallback) {
    if (header.GetDestination() == ipOf(node_) || header.GetDestination() == broadcastIp()) {
        deliver(packet, header, RADIO_INTERFACE);
        return true;
    }
    Ptr<Ipv4Route> route = lookUp(header);
    if (route) {
        forward(route, packet, header);
    }
    return static_cast<bool>(route);
}

/** What the kernel's ipproto rules do. */
Ptr<Ipv4Route> Adapter::lookUp(const Ipv4Header& header) const {
    auto found = routes_.find(nodeOf(header.GetDestination()));
    if (found == routes_.end()) {
        return nullptr;
    }
    const NextHops& next = found->second;
    uint8_t protocol = header.GetProtocol();
    return routeVia(protocol == TCP ? next.tcp : protocol == UDP ? next.udp : next.plain, header.GetDestination());
}

Ptr<Ipv4Route> Adapter::routeVia(int gateway, Ipv4Address destination) const {
    auto route = Create<Ipv4Route>();
    route->SetSource(ipOf(node_));
    route->SetDestination(destination);
    route->SetGateway(ipOf(gateway));
    route->SetOutputDevice(radio_);
    return route;
}
