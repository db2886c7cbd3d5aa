# Two paths from a to d. Each line is a network of its own. e and f are there to load one relay each.
#
#     b - e
#    / \
#   a   d
#    \ /
#     c - f
#
# A node's addresses end in its place in the alphabet. docker/lab starts and drives all this.
version: "2.4"

x-node: &node
  image: ${PDOLSR_IMAGE:-pdolsr}
  cap_add: [NET_ADMIN, NET_RAW]
  # /proc/sys is read-only in a container, so the daemon cannot set these itself.
  sysctls:
    net.ipv4.ip_forward: 1
    net.ipv4.fib_multipath_hash_policy: 1
    net.ipv4.conf.all.rp_filter: 0
    net.ipv4.conf.all.send_redirects: 0
    net.ipv4.conf.default.rp_filter: 0
    net.ipv4.conf.default.send_redirects: 0
    net.ipv4.conf.default.accept_redirects: 0

# "internal: true" would drop relayed packets. Without masquerading, the lab still has no way out.
x-link: &link
  driver_opts:
    com.docker.network.bridge.enable_ip_masquerade: "false"

services:
  a:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0,eth1
      PDOLSR_MAIN_ADDRESS: 10.77.1.1
    networks:
      ab: {ipv4_address: 10.77.1.1}
      ac: {ipv4_address: 10.77.2.1}
  b:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0,eth1,eth2
      PDOLSR_MAIN_ADDRESS: 10.77.1.2
    networks:
      ab: {ipv4_address: 10.77.1.2}
      bd: {ipv4_address: 10.77.3.2}
      be: {ipv4_address: 10.77.5.2}
  c:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0,eth1,eth2
      PDOLSR_MAIN_ADDRESS: 10.77.2.3
    networks:
      ac: {ipv4_address: 10.77.2.3}
      cd: {ipv4_address: 10.77.4.3}
      cf: {ipv4_address: 10.77.6.3}
  d:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0,eth1
      PDOLSR_MAIN_ADDRESS: 10.77.3.4
    networks:
      bd: {ipv4_address: 10.77.3.4}
      cd: {ipv4_address: 10.77.4.4}
  e:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0
      PDOLSR_MAIN_ADDRESS: 10.77.5.5
    networks:
      be: {ipv4_address: 10.77.5.5}
  f:
    <<: *node
    environment:
      PDOLSR_INTERFACES: eth0
      PDOLSR_MAIN_ADDRESS: 10.77.6.6
    networks:
      cf: {ipv4_address: 10.77.6.6}

networks:
  ab: {<<: *link, ipam: {config: [{subnet: 10.77.1.0/24, gateway: 10.77.1.254}]}}
  ac: {<<: *link, ipam: {config: [{subnet: 10.77.2.0/24, gateway: 10.77.2.254}]}}
  bd: {<<: *link, ipam: {config: [{subnet: 10.77.3.0/24, gateway: 10.77.3.254}]}}
  cd: {<<: *link, ipam: {config: [{subnet: 10.77.4.0/24, gateway: 10.77.4.254}]}}
  be: {<<: *link, ipam: {config: [{subnet: 10.77.5.0/24, gateway: 10.77.5.254}]}}
  cf: {<<: *link, ipam: {config: [{subnet: 10.77.6.0/24, gateway: 10.77.6.254}]}}
