// One stream of user traffic.
#pragma once

#include <ns3/internet-module.h>

#include <ostream>

#include "addresses.h"

class Transfer {
  public:
    struct Plan {
        uint8_t protocol = UDP;
        int from = 0;
        int to = 0;
        int64_t startUs = 0;
        int64_t stopUs = 0;
        /** UDP sends a packet at this period. TCP sends as much as it can. */
        int64_t periodUs = 0;
        uint32_t packetBytes = 0;
    };

    Transfer(const Plan& plan, uint16_t port) : plan_(plan), destination_(ipOf(plan.to), port) {
        auto type = plan.protocol == TCP ? ns3::TcpSocketFactory::GetTypeId() : ns3::UdpSocketFactory::GetTypeId();
        source_ = ns3::Socket::CreateSocket(ns3::NodeList::GetNode(plan.from), type);
        sink_ = ns3::Socket::CreateSocket(ns3::NodeList::GetNode(plan.to), type);
        sink_->Bind(destination_);
        if (plan.protocol == TCP) {
            sink_->Listen();
            sink_->SetAcceptCallback(ns3::MakeNullCallback<bool, ns3::Ptr<ns3::Socket>, const ns3::Address&>(),
                                     ns3::MakeCallback(&Transfer::accepted, this));
            ns3::Simulator::Schedule(ns3::MicroSeconds(plan.startUs), &Transfer::connect, this);
        } else {
            sink_->SetRecvCallback(ns3::MakeCallback(&Transfer::read, this));
            ns3::Simulator::Schedule(ns3::MicroSeconds(plan.startUs), &Transfer::sendDatagram, this);
        }
    }

    /** Writes the payload bytes that were offered and that arrived since the start. */
    void reportTo(std::ostream& out) const { out << offeredBytes_ << ' ' << arrivedBytes_; }

  private:
    bool isOver() const { return ns3::Simulator::Now() >= ns3::MicroSeconds(plan_.stopUs); }

    /** A packet for which the source has no route is offered too, and so counts as lost. */
    void sendDatagram() {
        if (!isOver()) {
            source_->SendTo(ns3::Create<ns3::Packet>(plan_.packetBytes), 0, destination_);
            offeredBytes_ += plan_.packetBytes;
            ns3::Simulator::Schedule(ns3::MicroSeconds(plan_.periodUs), &Transfer::sendDatagram, this);
        }
    }

    /** Tries again while there is no route, as a user would. */
    void connect() {
        source_->SetSendCallback(ns3::MakeCallback(&Transfer::fill, this));
        if (source_->Connect(destination_) != 0) {
            ns3::Simulator::Schedule(ns3::Seconds(1), &Transfer::connect, this);
        }
    }

    void fill(ns3::Ptr<ns3::Socket> socket, uint32_t) {
        while (!isOver() && socket->GetTxAvailable() >= plan_.packetBytes &&
               socket->Send(ns3::Create<ns3::Packet>(plan_.packetBytes)) > 0) {
            offeredBytes_ += plan_.packetBytes;
        }
    }

    void accepted(ns3::Ptr<ns3::Socket> socket, const ns3::Address&) {
        socket->SetRecvCallback(ns3::MakeCallback(&Transfer::read, this));
    }

    void read(ns3::Ptr<ns3::Socket> socket) {
        for (auto packet = socket->Recv(); packet && packet->GetSize() > 0; packet = socket->Recv()) {
            arrivedBytes_ += packet->GetSize();
        }
    }

    Plan plan_;
    ns3::InetSocketAddress destination_;
    ns3::Ptr<ns3::Socket> source_;
    ns3::Ptr<ns3::Socket> sink_;
    long offeredBytes_ = 0;
    long arrivedBytes_ = 0;
};
