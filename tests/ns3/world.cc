// Reads a description of radios and traffic from standard input, and simulates it. docs/ns3.md lists the lines.
#include <ns3/aodv-module.h>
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
#include "live.h"
#include "observer.h"
#include "transfer.h"

using namespace ns3;

namespace {

struct Station {
    /** "olsr", "aodv" or "external". */
    std::string routing;
    int64_t startUs = 0;
    Vector position;
};

struct Description {
    /** Without it, radios have a fixed bit rate and hear each other up to a fixed range. */
    bool fading = false;
    std::string dataMode;
    std::string broadcastMode;
    double rangeM = 0;
    double speedMPerS = 0;
    double sideM = 0;
    bool waypoints = false;
    std::vector<Station> stations;
    /** One for each station, or none. With them, real hosts make the traffic, in real time. */
    std::vector<Tap::Plan> taps;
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
        } else if (word == "fading") {
            world.fading = true;
            in >> world.broadcastMode;
        } else if (word == "move") {
            in >> world.speedMPerS >> world.sideM >> world.waypoints;
        } else if (word == "olsr" || word == "aodv" || word == "external") {
            Station& station = world.stations.emplace_back();
            station.routing = word;
            in >> station.startUs >> station.position.x >> station.position.y;
        } else if (word == "tap") {
            Tap::Plan& plan = world.taps.emplace_back();
            Station& station = world.stations.emplace_back();
            in >> plan.namespaceFile >> plan.interface >> station.position.x >> station.position.y;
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
    bool complete = world.taps.empty() ? !world.reportsUs.empty() : world.taps.size() == world.stations.size();
    NS_ABORT_MSG_UNLESS(in && complete, "the description is malformed or incomplete");
    return world;
}

Ptr<YansWifiChannel> makeChannel(const Description& world) {
    YansWifiChannelHelper air;
    air.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    if (world.fading) {
        air.AddPropagationLoss("ns3::LogDistancePropagationLossModel", "Exponent", DoubleValue(3), "ReferenceLoss",
                               DoubleValue(40));
        DoubleValue shape(4);
        air.AddPropagationLoss("ns3::NakagamiPropagationLossModel", "m0", shape, "m1", shape, "m2", shape);
    } else {
        air.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(world.rangeM));
    }
    return air.Create();
}

/**
 * A shared channel copies each frame to every radio, and only then drops it at those out of range. A channel for each
 * sender, with just those on it that can be in range within a second, gives the same receptions in far less time.
 * The fading channel has no range, and even a frame too weak to decode interferes, so there all radios are on each.
 */
void connectHearers(const Description& world, const std::vector<Ptr<WifiNetDevice>>& radios) {
    for (const auto& from : radios) {
        auto channel = makeChannel(world);
        DynamicCast<YansWifiPhy>(from->GetPhy())->SetChannel(channel);
        for (const auto& to : radios) {
            double distanceM = from->GetPhy()->GetMobility()->GetDistanceFrom(to->GetPhy()->GetMobility());
            if (from != to && (world.fading || distanceM <= world.rangeM + 2 * world.speedMPerS)) {
                channel->Add(DynamicCast<YansWifiPhy>(to->GetPhy()));
            }
        }
    }
    if (world.speedMPerS > 0) {
        Simulator::Schedule(Seconds(1), [&world, &radios] { connectHearers(world, radios); });
    }
}

/** Each node has random streams of its own, so that it takes the same path whoever routes. */
Ptr<MobilityModel> makeMobility(const Description& world, int64_t node) {
    if (world.speedMPerS == 0) {
        return CreateObject<ConstantPositionMobilityModel>();
    }
    StringValue speed("ns3::ConstantRandomVariable[Constant=" + std::to_string(world.speedMPerS) + "]");
    if (world.waypoints) {
        StringValue side("ns3::UniformRandomVariable[Max=" + std::to_string(world.sideM) + "]");
        auto journey = CreateObjectWithAttributes<RandomWaypointMobilityModel>(
            "Speed", speed, "Pause", StringValue("ns3::ConstantRandomVariable[Constant=0]"), "PositionAllocator",
            PointerValue(CreateObjectWithAttributes<RandomRectanglePositionAllocator>("X", side, "Y", side)));
        journey->AssignStreams(4 * node);
        return journey;
    }
    auto walk = CreateObjectWithAttributes<RandomWalk2dMobilityModel>(
        "Bounds", RectangleValue(Rectangle(0, world.sideM, 0, world.sideM)), "Mode", StringValue("Time"), "Time",
        TimeValue(MicroSeconds(world.reportsUs.back())), "Speed", speed);
    walk->AssignStreams(2 * node);
    return walk;
}

std::vector<Ptr<WifiNetDevice>> installRadios(const Description& world, const NodeContainer& nodes) {
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    StringValue broadcastMode(world.broadcastMode);
    if (world.fading) {
        wifi.SetRemoteStationManager("ns3::MinstrelWifiManager", "NonUnicastMode", broadcastMode);
    } else {
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(world.dataMode),
                                     "ControlMode", broadcastMode, "NonUnicastMode", broadcastMode);
    }
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");

    std::vector<Ptr<WifiNetDevice>> radios;
    for (uint32_t i = 0; i < nodes.GetN(); i++) {
        Ptr<MobilityModel> place = makeMobility(world, i);
        place->SetPosition(world.stations[i].position);
        nodes.Get(i)->AggregateObject(place);
        YansWifiPhyHelper phy;
        phy.SetChannel(makeChannel(world));
        if (world.fading) {
            phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi", DoubleValue(-92));
        }
        radios.push_back(DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, nodes.Get(i)).Get(0)));
        radios.back()->GetPhy()->SetMobility(place);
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
        if (station.routing == "olsr") {
            stack.SetRoutingHelper(OlsrHelper());
        } else if (station.routing == "aodv") {
            stack.SetRoutingHelper(AodvHelper());
        }
        stack.Install(node);
        addresses.Assign(NetDeviceContainer(radios[i]));
        fillArpCache(node, radios);
        if (station.routing == "external") {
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
    connectHearers(world, radios);
    if (!world.taps.empty()) {
        Live(world.taps, radios).run();
        Simulator::Destroy();
        return 0;
    }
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
