// Reads a description of radios and traffic from standard input, and simulates it. docs/ns3.md lists the lines.
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/mobility-module.h>
#include <ns3/olsr-module.h>
#include <ns3/propagation-module.h>
#include <ns3/wifi-module.h>

#include <algorithm>
#include <deque>
#include <iostream>
#include <string>
#include <vector>

#include "adapter.h"
#include "observer.h"
#include "transfer.h"

using namespace ns3;

namespace {

struct Station {
    bool external = false;
    int64_t startUs = 0;
    Vector position;
};

struct Description {
    std::string dataMode;
    std::string broadcastMode;
    double rangeM = 0;
    std::vector<Station> stations;
    std::vector<Transfer::Plan> transfers;
    std::vector<int64_t> reportsUs;
};

Description readDescription(std::istream& in) {
    Description world;
    for (std::string word; in >> word && word != "run";) {
        if (word == "seed") {
            uint64_t seed = 0;
            in >> seed;
            RngSeedManager::SetRun(seed);
        } else if (word == "set") {
            std::string attribute;
            std::string value;
            in >> attribute >> value;
            Config::SetDefault(attribute, StringValue(value));
        } else if (word == "radio") {
            in >> world.dataMode >> world.broadcastMode >> world.rangeM;
        } else if (word == "olsr" || word == "external") {
            Station& station = world.stations.emplace_back();
            station.external = word == "external";
            in >> station.startUs >> station.position.x >> station.position.y;
        } else if (word == "udp" || word == "tcp") {
            Transfer::Plan& plan = world.transfers.emplace_back();
            plan.protocol = word == "tcp" ? TCP : UDP;
            in >> plan.from >> plan.to >> plan.startUs >> plan.stopUs >> plan.periodUs >> plan.packetBytes;
        } else if (word == "report") {
            in >> world.reportsUs.emplace_back();
        } else {
            NS_FATAL_ERROR("unknown line '" << word << "'");
        }
    }
    NS_ABORT_MSG_UNLESS(in && !world.reportsUs.empty(), "the description is malformed or incomplete");
    return world;
}

/**
 * A shared channel copies each frame to every radio, and only then drops it at those out of range. A channel for each
 * sender, with just its hearers on it, gives the same receptions in far less time.
 */
std::vector<Ptr<WifiNetDevice>> installRadios(const Description& world, const NodeContainer& nodes) {
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(world.dataMode), "ControlMode",
                                 StringValue(world.broadcastMode), "NonUnicastMode", StringValue(world.broadcastMode));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    YansWifiChannelHelper air;
    air.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    air.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(world.rangeM));

    std::vector<Ptr<WifiNetDevice>> radios;
    for (uint32_t i = 0; i < nodes.GetN(); i++) {
        auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition(world.stations[i].position);
        nodes.Get(i)->AggregateObject(place);
        YansWifiPhyHelper phy;
        phy.SetChannel(air.Create());
        radios.push_back(DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, nodes.Get(i)).Get(0)));
    }
    for (size_t from = 0; from < radios.size(); from++) {
        for (size_t to = 0; to < radios.size(); to++) {
            if (from != to &&
                CalculateDistance(world.stations[from].position, world.stations[to].position) <= world.rangeM) {
                DynamicCast<YansWifiChannel>(radios[from]->GetChannel())
                    ->Add(DynamicCast<YansWifiPhy>(radios[to]->GetPhy()));
            }
        }
    }
    return radios;
}

/** ns-3's ARP gives a neighbour up for 100 s after three lost requests, which would outweigh any routing. */
void fillArpCache(Ptr<Node> node, const std::vector<Ptr<WifiNetDevice>>& radios) {
    auto cache = node->GetObject<Ipv4L3Protocol>()->GetInterface(RADIO_INTERFACE)->GetArpCache();
    for (const auto& other : radios) {
        ArpCache::Entry* entry = cache->Add(ipOf(static_cast<int>(other->GetNode()->GetId())));
        entry->SetMacAddress(other->GetAddress());
        entry->MarkPermanent();
    }
}

void installRouting(const Description& world, const std::vector<Ptr<WifiNetDevice>>& radios) {
    bool anyTcp = std::any_of(world.transfers.begin(), world.transfers.end(),
                              [](const Transfer::Plan& plan) { return plan.protocol == TCP; });
    Ipv4AddressHelper addresses{Ipv4Address(NETWORK), Ipv4Mask(NETMASK)};
    for (size_t i = 0; i < radios.size(); i++) {
        const Station& station = world.stations[i];
        Ptr<Node> node = radios[i]->GetNode();
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        if (!station.external) {
            stack.SetRoutingHelper(OlsrHelper());
        }
        stack.Install(node);
        addresses.Assign(NetDeviceContainer(radios[i]));
        fillArpCache(node, radios);
        if (station.external) {
            node->GetObject<Ipv4>()->SetRoutingProtocol(
                CreateObject<Adapter>(radios[i], MicroSeconds(station.startUs), anyTcp));
        }
    }
}

template <typename Reporters>
void reportEach(const std::string& kind, const Reporters& reporters) {
    for (size_t i = 0; i < reporters.size(); i++) {
        std::cout << kind << ' ' << Simulator::Now().GetMicroSeconds() << ' ' << i << ' ';
        reporters[i].reportTo(std::cout);
        std::cout << '\n';
    }
}

void showProgress() {
    std::cout << "clock " << Simulator::Now().GetMicroSeconds() << std::endl;
    Simulator::Schedule(Seconds(1), &showProgress);
}

}  // namespace

int main() {
    std::ios::sync_with_stdio(false);
    Description world = readDescription(std::cin);
    NodeContainer nodes;
    nodes.Create(world.stations.size());
    std::vector<Ptr<WifiNetDevice>> radios = installRadios(world, nodes);
    installRouting(world, radios);

    // Callbacks point at these, and a deque never moves its elements.
    std::deque<Observer> observers(radios.begin(), radios.end());
    std::deque<Transfer> transfers;
    constexpr uint16_t FIRST_PORT = 10000;
    for (const Transfer::Plan& plan : world.transfers) {
        transfers.emplace_back(plan, FIRST_PORT + transfers.size());
    }

    showProgress();
    for (int64_t reportUs : world.reportsUs) {
        Simulator::Stop(MicroSeconds(reportUs) - Simulator::Now());
        Simulator::Run();
        reportEach("node", observers);
        reportEach("transfer", transfers);
    }
    Simulator::Destroy();
}
