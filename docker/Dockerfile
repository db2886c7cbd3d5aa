# Run packaging/build first, and then: docker build -t pdolsr -f docker/Dockerfile .
# BASE may be any Debian or Ubuntu image that offers Java 17, or any other with bash and Java 17 or later.
ARG BASE=debian:bookworm-slim
FROM ${BASE}

# ip, ping and iperf3 are for looking at the mesh and loading it. The daemon needs none of them.
RUN command -v java >/dev/null || { \
      apt-get update && \
      apt-get install --yes --no-install-recommends default-jre-headless iproute2 iputils-ping iperf3 && \
      rm -rf /var/lib/apt/lists/*; }

ADD packaging/pdolsr-*.tar.gz /opt/
COPY docker/healthcheck /usr/local/bin/pdolsr-healthcheck
# Of several tarballs, the latest version.
RUN ln -s "$(ls -dv /opt/pdolsr-* | tail -n 1)/pdolsr" /usr/local/bin/pdolsr && pdolsr --prepare

ENV PDOLSR_INTERFACES=eth0
HEALTHCHECK --interval=5s --timeout=5s --start-period=30s CMD ["pdolsr-healthcheck"]
ENTRYPOINT ["pdolsr"]
CMD ["run"]
