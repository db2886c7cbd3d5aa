// Lays the mesh out and paints it. A canvas stays fast at thousands of nodes, where SVG does not.

const LINK_LENGTH = 60;
const MOST_LABELS = 80;
const TAP_RADIUS_PX = 22;
const loadColor = d3.scaleLinear([0, 30, 60], ["#2a9d8f", "#e9c46a", "#d23b2f"]).clamp(true);
const qualityColor = d3.scaleLinear([1, 0.6, 0.2], ["#9aa4b3", "#e9a23b", "#d23b2f"]).clamp(true);

export class Drawing {
  /** For "tcp" and "udp", the main addresses along the path. */
  paths = {};
  /** The other paths over which TCP sessions are spread. */
  furtherTcpPaths = [];

  #canvas;
  #mesh;
  #view = d3.zoomIdentity;
  #zoom = d3.zoom().scaleExtent([0.02, 8]);
  /** Until the user moves the map, it keeps the whole mesh in view. */
  #fitting = true;
  #frame = null;
  #layout = d3
    .forceSimulation()
    .force("link", d3.forceLink().distance(LINK_LENGTH))
    .force("charge", d3.forceManyBody().strength(-200).theta(1.2))
    .force("x", d3.forceX().strength(0.02))
    .force("y", d3.forceY().strength(0.02))
    .on("tick", () => this.repaint());

  constructor(canvas, mesh, onChoice) {
    this.#canvas = canvas;
    this.#mesh = mesh;
    this.#zoom.on("zoom", (event) => {
      this.#view = event.transform;
      if (event.sourceEvent) {
        this.#fitting = false;
        this.repaint();
      }
    });
    d3.select(canvas)
      .call(this.#zoom)
      .on("click", (event) => {
        const [x, y] = this.#view.invert(d3.pointer(event));
        onChoice(this.#layout.find(x, y, TAP_RADIUS_PX / this.#view.k)?.id);
      });
    new ResizeObserver(() => this.repaint()).observe(canvas);
  }

  /** Takes up nodes and links that came or went. */
  reshape() {
    const nodes = [...this.#mesh.nodes.values()];
    const newcomers = nodes.filter((node) => node.x === undefined).length;
    this.#placeNewcomers();
    this.#layout.force("link").links([]);
    this.#layout.nodes(nodes).force("link").links(this.#mesh.links);
    this.#layout.alpha(Math.max(this.#layout.alpha(), 0.1, newcomers / nodes.length)).restart();
  }

  /** Fans them out from nodes that have a place. From random places, a large mesh stays tangled. */
  #placeNewcomers() {
    const both = this.#mesh.links.flatMap((link) => [[link.source, link.target], [link.target, link.source]]);
    const around = d3.rollup(both, (pairs) => pairs.map((pair) => pair[1]), (pair) => pair[0]);
    this.#mesh.own.forEach((id, i) => {
      const node = this.#mesh.nodes.get(id);
      if (node.x === undefined) Object.assign(node, { x: 5 * i * LINK_LENGTH, y: 0, angle: 0, spread: 2 * Math.PI });
    });
    const placed = [...this.#mesh.nodes.values()].filter((node) => node.x !== undefined);
    for (const from of placed) {
      const fresh = (around.get(from) ?? []).filter((node) => node.x === undefined);
      const spread = (from.spread ?? 2 * Math.PI) / fresh.length;
      fresh.forEach((node, i) => {
        const angle = (from.angle ?? 0) + spread * (i - (fresh.length - 1) / 2);
        const [x, y] = [from.x + LINK_LENGTH * Math.cos(angle), from.y + LINK_LENGTH * Math.sin(angle)];
        placed.push(Object.assign(node, { x, y, angle, spread: Math.max(spread, 0.3) }));
      });
    }
  }

  fit() {
    this.#fitting = true;
    this.repaint();
  }

  /** Where a node is on the canvas, in CSS pixels. */
  placeOf(node) {
    return this.#view.apply([node.x, node.y]);
  }

  repaint() {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = null;
      this.#paint();
    });
  }

  #paint() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const nodes = this.#layout.nodes();
    if (this.#fitting && nodes.length > 0) this.#fitInto(nodes, width, height);
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    const pen = this.#canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.lineJoin = pen.lineCap = "round";
    const style = getComputedStyle(this.#canvas);
    const color = (name) => style.getPropertyValue("--" + name);
    const radius = Math.max(2.5, Math.min(11, 9 * this.#view.k));

    for (const link of this.#mesh.links) {
      const known = link.quality !== null;
      const stroke = known ? qualityColor(link.quality) : color("faint");
      this.#line(pen, [link.source, link.target], stroke, Math.max(0.6, radius / 6), known ? [] : [2, 4]);
    }
    const along = (path) => (path ?? []).flatMap((id) => this.#mesh.nodes.get(id) ?? []);
    [this.paths.tcp, ...this.furtherTcpPaths].forEach((path) => this.#line(pen, along(path), color("tcp"), 6, []));
    this.#line(pen, along(this.paths.udp), color("udp"), 3.5, [7, 7]);

    const visible = nodes.filter((node) => {
      const [x, y] = this.placeOf(node);
      return x > -radius && y > -radius && x < width + radius && y < height + radius;
    });
    const destination = this.paths.tcp?.at(-1);
    for (const node of visible) {
      const marked = node.own || node.id === destination;
      const size = marked ? radius + 3 : radius;
      const [x, y] = this.placeOf(node);
      pen.beginPath();
      if (node.gateway) pen.rect(x - size, y - size, 2 * size, 2 * size);
      else pen.arc(x, y, size, 0, 2 * Math.PI);
      pen.fillStyle = node.trafficPercent === undefined ? "#9aa4b3" : loadColor(node.trafficPercent);
      pen.fill();
      Object.assign(pen, { strokeStyle: color(marked ? "ink" : "page"), lineWidth: marked ? 2.5 : radius / 6 });
      pen.stroke();
    }

    Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", lineWidth: 4 });
    Object.assign(pen, { fillStyle: color("ink"), strokeStyle: color("page") });
    const roomy = visible.length <= MOST_LABELS && this.#view.k > 0.7;
    for (const node of visible.filter((each) => roomy || each.own || each.id === destination)) {
      const [x, y] = this.placeOf(node);
      pen.strokeText(this.#mesh.nameOf(node.id), x, y + radius + 17);
      pen.fillText(this.#mesh.nameOf(node.id), x, y + radius + 17);
    }
  }

  #line(pen, nodes, strokeStyle, lineWidth, dashes) {
    pen.beginPath();
    nodes.forEach((node) => pen.lineTo(...this.placeOf(node)));
    pen.setLineDash(dashes);
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.stroke();
    pen.setLineDash([]);
  }

  #fitInto(nodes, width, height) {
    const [left, right] = d3.extent(nodes, (node) => node.x);
    const [top, bottom] = d3.extent(nodes, (node) => node.y);
    const scale = Math.min(2.2, (width - 90) / (right - left), (height - 130) / (bottom - top));
    const view = d3.zoomIdentity
      .translate(width / 2, height / 2 - 20)
      .scale(Math.max(0.02, scale))
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    d3.select(this.#canvas).call(this.#zoom.transform, view);
  }
}
