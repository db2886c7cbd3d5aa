// Joins a simulated radio to a real kernel, as an Ethernet interface in a network namespace.
#pragma once

#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/ethernet.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <ns3/network-module.h>
#include <ns3/wifi-module.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <string>

#include "wall_clock.h"

/** ns-3's TapBridge will not do, as Debian's library looks for its helper program in a build directory. */
class Tap {
  public:
    struct Plan {
        std::string namespaceFile;
        std::string interface;
    };

    /** Makes the interface, which is down and has the radio's MAC address. It lasts as long as this process. */
    Tap(const Plan& plan, ns3::Ptr<ns3::WifiNetDevice> radio, WallClock& clock)
        : radio_(radio), clock_(clock), fd_(openIn(plan.namespaceFile)) {
        ifreq request{};
        plan.interface.copy(request.ifr_name, IFNAMSIZ - 1);
        request.ifr_flags = IFF_TAP | IFF_NO_PI;
        check(ioctl(fd_, TUNSETIFF, &request), "make " + plan.interface);
        request.ifr_hwaddr.sa_family = ARPHRD_ETHER;
        radio->GetMac()->GetAddress().CopyTo(reinterpret_cast<uint8_t*>(request.ifr_hwaddr.sa_data));
        check(ioctl(fd_, SIOCSIFHWADDR, &request), "set the address of " + plan.interface);
        // The device's own callback omits the destination, which tells a kernel broadcast from multicast.
        radio->GetMac()->SetForwardUpCallback(ns3::MakeCallback(&Tap::deliver, this));
    }

    Tap(const Tap&) = delete;
    Tap& operator=(const Tap&) = delete;
    ~Tap() { close(fd_); }

    int fd() const { return fd_; }

    /** Gives the radio every frame that the kernel has sent. */
    void transmit() {
        Frame frame;
        for (ssize_t length; (length = read(fd_, frame.data(), frame.size())) > 0;) {
            auto packet = ns3::Create<ns3::Packet>(frame.data(), length);
            ns3::EthernetHeader ethernet;
            packet->RemoveHeader(ethernet);
            radio_->Send(packet, ethernet.GetDestination(), ethernet.GetLengthType());
        }
    }

  private:
    using Frame = std::array<uint8_t, ETH_HLEN + ns3::MAX_MSDU_SIZE>;

    static int check(int result, const std::string& action) {
        NS_ABORT_MSG_IF(result < 0, "cannot " << action << ": " << std::strerror(errno));
        return result;
    }

    /** A tap belongs to the namespace that its file was opened in. This process stays in the last that it entered. */
    static int openIn(const std::string& namespaceFile) {
        int space = check(open(namespaceFile.c_str(), O_RDONLY), "open " + namespaceFile);
        check(setns(space, CLONE_NEWNET), "enter " + namespaceFile);
        close(space);
        return check(open("/dev/net/tun", O_RDWR | O_NONBLOCK), "open /dev/net/tun");
    }

    void deliver(ns3::Ptr<const ns3::Packet> received, ns3::Mac48Address from, ns3::Mac48Address to) {
        ns3::Ptr<ns3::Packet> packet = received->Copy();
        ns3::LlcSnapHeader llc;
        packet->RemoveHeader(llc);
        ns3::EthernetHeader ethernet;
        ethernet.SetSource(from);
        ethernet.SetDestination(to);
        ethernet.SetLengthType(llc.GetType());
        packet->AddHeader(ethernet);
        Frame frame;
        // The write fails while the interface is down, and then the frame is lost as it would be on a real one.
        if (write(fd_, frame.data(), packet->CopyData(frame.data(), frame.size())) > 0) {
            clock_.noteDelivery();
            // The kernel forwards within the write. Taking the frame now keeps the simulator's lag out of each hop.
            transmit();
        }
    }

    ns3::Ptr<ns3::WifiNetDevice> radio_;
    WallClock& clock_;
    int fd_;
};
