// Asks the daemon for its reports, and fills the page. All that it shows goes in as text, never as markup.

import { Drawing } from "./drawing.js";
import { Mesh } from "./mesh.js";

const MOST_ROUTES = 100;
/** A large mesh is asked less often, since each report costs the node some work. */
const refreshMs = () => Math.max(2000, 8 * mesh.nodes.size);

const element = (id) => document.getElementById(id);
const decimal = (value) => value?.toFixed(2) ?? "–";
const percent = (value) => (value === undefined || value === null ? "–" : `${value.toFixed(1)} %`);
const relay = (loaded) => (loaded ? `${percent(loaded.load.trafficPercent)} at ${mesh.nameOf(loaded.node)}` : "–");

/** Above a gigabit, a train times the host's own processing more than the link. */
function rate({ rateMbps, rateSource }) {
  if (rateMbps === null) return "–";
  if (rateMbps > 1000 && !["setting", "driver"].includes(rateSource)) return ">1 Gbit/s";
  const [value, unit] = rateMbps < 1000 ? [rateMbps, "Mbit/s"] : [rateMbps / 1000, "Gbit/s"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

/** The daemon's clock counts whole milliseconds. */
function roundTrip({ roundTripMs }) {
  if (roundTripMs === null) return "–";
  return roundTripMs < 1 ? "<1 ms" : `${Math.round(roundTripMs)} ms`;
}

function costAndStanding({ cost, state, standing }) {
  if (cost === null) return state;
  return standing === "trusted" ? decimal(cost) : `${decimal(cost)} ${standing}`;
}

export const mesh = new Mesh();
export const drawing = new Drawing(document.querySelector("canvas"), mesh, choose);
let routes = [];
let suffix = "";
let chosen;

async function ask(path) {
  const reply = await fetch("v1/" + path);
  const report = await reply.json();
  if (!reply.ok) throw new Error(report.error);
  return report;
}

/** With `destinationOf`, the first cell of a row chooses that destination. */
function fill(id, headings, items, cellsOf, destinationOf) {
  const table = d3.select(element(id));
  table
    .selectAll("thead")
    .data(items.length > 0 ? [headings] : [])
    .join((enter) => enter.insert("thead", "tbody"))
    .selectAll("th")
    .data((all) => all)
    .join("th")
    .text(String);
  const rows = table.selectAll("tbody").data([items]).join("tbody").selectAll("tr").data(items).join("tr");
  const cells = rows.selectAll("td").data(cellsOf).join("td");
  cells.filter((text, column) => column > 0 || !destinationOf).text(String);
  if (destinationOf) {
    rows
      .select("td")
      .selectAll("button")
      .data((item) => [item])
      .join("button")
      .text((item) => cellsOf(item)[0])
      .on("click", (event, item) => choose(destinationOf(item)));
  }
}

function showCosts(id, heading, links) {
  fill(id, [heading, "Rate", "Source", "Round trip", "Cost"], links, (link) => [
    link.address,
    rate(link),
    link.rateSource ?? "–",
    roundTrip(link),
    costAndStanding(link),
  ]);
}

function showNeighbors({ neighbors }) {
  showCosts("links", "Link to", neighbors);
  fill(
    "neighbors",
    ["Neighbour", "Interface", "LQ", "NLQ", "Cost", "Airtime"],
    neighbors,
    (link) => [
      mesh.named(link.address),
      link.interfaceName,
      decimal(link.linkQuality),
      decimal(link.neighborLinkQuality),
      link.cost === null ? link.state : decimal(link.cost),
      percent(link.load?.trafficPercent),
    ],
    (link) => link.mainAddress,
  );
}

function showRoutes() {
  const sought = element("search").value.trim().toLowerCase();
  const found = routes.filter((route) =>
    [route.destination, `${mesh.nameOf(route.destination)}.${suffix}`].some((text) => text.includes(sought)),
  );
  fill(
    "routes",
    ["Destination", "Cost", "Hops", "TCP via", "UDP via"],
    found.slice(0, MOST_ROUTES),
    (route) => [
      mesh.named(route.destination),
      decimal(route.cost),
      route.hops,
      mesh.nameOf(route.tcp.gateway),
      mesh.nameOf(route.udp.gateway),
    ],
    (route) => route.destination,
  );
  element("more").textContent = found.length > MOST_ROUTES ? `and ${found.length - MOST_ROUTES} more` : "";
}

function choose(destination) {
  chosen = destination;
  element("choice").scrollIntoView({ block: "nearest" });
  showChoice();
}

async function showChoice() {
  const asked = chosen;
  let report = null;
  let verdict = "Choose a node or a route to see where TCP and UDP go, and why.";
  try {
    report = asked ? await ask("explain?destination=" + encodeURIComponent(asked)) : null;
  } catch (error) {
    verdict = error.message;
  }
  if (report && !report.route) {
    [report, verdict] = [null, `OLSR has no route to ${asked}, so it is sought on demand.`];
  }
  if (asked !== chosen) return;

  drawing.paths = {};
  element("paths").replaceChildren();
  for (const protocol of report ? ["tcp", "udp"] : []) {
    const { nextHop, reason, relays } = report[protocol];
    drawing.paths[protocol] = mesh.expectedPath(nextHop.gateway, [...relays, report.route.node]);
    const list = d3.select(element("paths"));
    list.append("dt").attr("class", protocol).text(`${protocol.toUpperCase()} via ${mesh.named(nextHop.gateway)}`);
    list.append("dd").text(reason);
    list.append("dd").text("Expected: " + drawing.paths[protocol].map((id) => mesh.nameOf(id)).join(" › "));
  }
  drawing.furtherTcpPaths = (report?.route.tcpSpread ?? [])
    .filter((hop) => hop.gateway !== report.tcp.nextHop.gateway)
    .map((hop) => mesh.expectedPath(hop.gateway, [report.route.node]));
  element("verdict").textContent = report
    ? `To ${report.route.destination} at node ${mesh.named(report.route.node)}. ${report.route.note ?? ""}`
    : verdict;
  fill("candidates", ["Candidate", "Cost", "Hops", "Airtime", "Sessions"], report?.candidates ?? [], (option) => [
    mesh.nameOf(option.nextHop.gateway),
    decimal(option.cost),
    option.hops,
    percent(option.load?.trafficPercent),
    option.load?.sessions ?? "–",
  ]);
  fill("bottlenecks", ["Path via", "TCP bottleneck", "UDP bottleneck", "TCP weight"], report?.candidates ?? [], (option) => [
    mesh.nameOf(option.nextHop.gateway),
    relay(option.tcpBottleneck),
    relay(option.udpBottleneck),
    option.tcpWeight ?? "–",
  ]);
  showCosts("first-links", "First link", report?.candidates.flatMap((option) => option.firstLink ?? []) ?? []);
  drawing.repaint();
}

async function refresh() {
  try {
    const reports = await Promise.all(["neighbors", "topology", "load", "routes", "names"].map(ask));
    const [neighbors, topology, load, table, names] = reports;
    if (mesh.update({ neighbors, topology, load, names })) drawing.reshape();
    suffix = names.suffix;
    routes = table.routes;
    document.title = `${mesh.nameOf(neighbors.mainAddress)} – pdolsr`;
    element("summary").textContent = [
      mesh.own.map((id) => mesh.named(id)).join(" and "),
      `${mesh.nodes.size} nodes`,
      `${routes.length} routes`,
      `${neighbors.metric}, ${topology.mode}`,
    ].join(" · ");
    document.body.classList.remove("stale");
    showNeighbors(neighbors);
    showRoutes();
    await showChoice();
  } catch (error) {
    element("summary").textContent = `The daemon does not answer (${error.message}). This is what it last said.`;
    document.body.classList.add("stale");
  }
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, refreshMs());
}

element("search").addEventListener("input", showRoutes);
element("fit").addEventListener("click", () => drawing.fit());
keepFresh();
