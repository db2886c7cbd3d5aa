package org.pdolsr.cli;

import org.pdolsr.status.internal.NameReport;

/** The text of {@code show names}. */
final class NameText {
    private NameText() {}

    static String of(NameReport report) {
        Table hosts = new Table("NAME", "ADDRESS", "NODE", "");
        report.hosts()
                .forEach(host -> hosts.row(
                        host.name(),
                        host.address(),
                        host.node(),
                        host.overruled() && host.reachable() ? "another node has this name" : note(host.reachable())));
        Table servers = new Table("NAME SERVER", "NODE", "");
        report.nameServers().forEach(server -> servers.row(server.address(), server.node(), note(server.reachable())));
        Table services = new Table("SERVICE", "PROTOCOL", "NODE", "DESCRIPTION", "");
        report.services()
                .forEach(each -> services.row(
                        each.url(), each.protocol(), each.node(), each.description(), note(each.reachable())));
        Table positions = new Table("NODE", "LATITUDE", "LONGITUDE", "");
        report.positions()
                .forEach(each -> positions.row(each.node(), each.latitude(), each.longitude(), note(each.reachable())));
        return hosts
                + (report.nameServers().isEmpty() ? "" : "\n" + servers)
                + (report.services().isEmpty() ? "" : "\n" + services)
                + (report.positions().isEmpty() ? "" : "\n" + positions);
    }

    private static String note(boolean reachable) {
        return reachable ? "" : "out of reach";
    }
}
