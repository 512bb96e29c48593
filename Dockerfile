# One image for the portal and for sites. See docs/deployment.md.

FROM rust:1.95-slim-bookworm AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends libxslt1-dev pkg-config \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .
RUN cargo build --release --locked --package pdml

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates libxslt1.1 \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 pdml \
    && useradd --uid 10001 --gid pdml --no-create-home --shell /usr/sbin/nologin pdml \
    && install -d -o pdml -g pdml -m 700 /var/lib/pdml /var/cache/pdml
COPY --from=build /source/target/release/pdml /usr/local/bin/pdml
USER 10001:10001
ENV PDML_CACHE=/var/cache/pdml
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["pdml", "health", "http://127.0.0.1:8080/ready"]
ENTRYPOINT ["pdml"]
CMD ["portal", "--data", "/var/lib/pdml", "--listen", "0.0.0.0:8080"]
