ARG BASE=debian:bookworm-slim
FROM $BASE

COPY charlcd_*.deb /tmp/
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates /tmp/charlcd_*_"$(dpkg --print-architecture)".deb \
  && apt-get clean && rm -r /tmp/charlcd_*.deb /var/lib/apt/lists/*
COPY start.sh supervisor.cjs first-screens.yaml /app/

# Only Home Assistant's Supervisor gives BUILD_VERSION. There, start.sh has to leave root itself.
ARG BUILD_VERSION
ARG FIRST_USER=${BUILD_VERSION:+root}
USER ${FIRST_USER:-charlcd}
ENTRYPOINT ["sh", "/app/start.sh"]
CMD ["serve"]
