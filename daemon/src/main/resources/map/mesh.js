// The mesh as a graph, built from the daemon's reports.

export class Mesh {
  /** By main address. A node keeps its object, and so its place on the map, from one report to the next. */
  nodes = new Map();
  links = [];
  /** This node's main addresses, one for each family. */
  own = [];

  /** For each node, the cost of its link to each other. */
  #costs = new Map();
  #mainAddresses = new Map();
  #labels = new Map();

  /** The name of an address or a host route, or failing that the address itself. */
  nameOf(address) {
    return this.#labels.get(address.replace(/\/(32|128)$/, "")) ?? address;
  }

  /** The address, followed by its name if it has one. */
  named(address) {
    return this.nameOf(address) === address ? address : `${address} (${this.nameOf(address)})`;
  }

  /** Returns whether nodes or links came or went. */
  update({ neighbors, topology, load, names }) {
    this.#labels = new Map(Object.entries(names.labels));
    const before = this.#shape();
    this.own = neighbors.mainAddresses;
    this.#mainAddresses = new Map(neighbors.neighbors.map((link) => [link.address, link.mainAddress]));
    this.#costs = new Map(this.own.map((id) => [id, new Map()]));
    const links = new Map();
    const add = (from, to, cost, quality) => {
      for (const id of [from, to]) {
        if (!this.#costs.has(id)) this.#costs.set(id, new Map());
      }
      if (!this.#costs.get(from).has(to)) this.#costs.get(from).set(to, cost);
      const key = [from, to].sort().join();
      if (!links.has(key)) links.set(key, { from, to, quality });
    };
    topology.links.forEach((link) => add(link.from, link.to, link.cost, link.linkQuality * link.neighborLinkQuality));
    topology.tree.forEach((link) => add(link.from, link.to, link.cost, Math.min(1, 1 / link.cost)));
    // Which member lies behind which adjacent node is not known, so these links have no quality.
    for (const { members, adjacent } of topology.clusters.filter((cluster) => cluster.adjacent.length > 0)) {
      members.forEach((member, i) => add(adjacent[i % adjacent.length], member, 1, null));
    }

    const traffic = new Map(load.nodes.map((node) => [node.node, node.load.trafficPercent]));
    this.own.forEach((id) => traffic.set(id, load.own?.trafficPercent));
    const gateways = new Set(topology.networks.filter((net) => net.prefix.endsWith("/0")).map((net) => net.node));
    this.nodes = new Map([...this.#costs.keys()].map((id) => [id, this.nodes.get(id) ?? { id }]));
    for (const node of this.nodes.values()) {
      Object.assign(node, {
        trafficPercent: traffic.get(node.id),
        own: this.own.includes(node.id),
        gateway: gateways.has(node.id),
      });
    }
    this.links = [...links.values()].map((link) => ({
      source: this.nodes.get(link.from),
      target: this.nodes.get(link.to),
      quality: link.quality,
    }));
    return this.#shape() !== before;
  }

  #shape() {
    return this.links.map((link) => link.source.id + link.target.id).join() + this.nodes.size;
  }

  /** Our choice of next hop, and from there the shortest way past each of the stops, of which the last is the end. */
  expectedPath(gateway, stops) {
    const start = this.own.find((id) => id.includes(":") === stops.at(-1).includes(":"));
    const path = [start, this.#mainAddresses.get(gateway) ?? gateway];
    stops.forEach((stop) => path.push(...this.#shortestPath(path.at(-1), stop, start).slice(1)));
    return path;
  }

  /** Empty if there is none. */
  #shortestPath(first, destination, avoided) {
    const open = new Map([[first, { cost: 0, id: first }]]);
    const done = new Set([avoided]);
    while (open.size > 0) {
      const step = d3.least(open.values(), (each) => each.cost);
      if (step.id === destination) {
        const path = [];
        for (let at = step; at; at = at.before) path.unshift(at.id);
        return path;
      }
      open.delete(step.id);
      done.add(step.id);
      for (const [id, cost] of this.#costs.get(step.id) ?? []) {
        if (!done.has(id) && step.cost + cost < (open.get(id)?.cost ?? Infinity)) {
          open.set(id, { id, cost: step.cost + cost, before: step });
        }
      }
    }
    return [];
  }
}
