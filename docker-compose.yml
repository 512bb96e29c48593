# A proxy, two replicas of the portal, PostgreSQL, and five of the demo's sites.
#
#   scripts/make-secrets
#   docker compose up --build --detach
#
# The portal is then at http://localhost:8080. See docs/deployment.md.

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # pdml gives the requests in hand 30 seconds.
  stop_grace_period: 35s

x-checked: &checked
  interval: 5s
  timeout: 5s
  retries: 3
  start_period: 60s

x-pdml: &pdml
  <<: *confined
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]

x-site: &site
  <<: *pdml
  environment:
    PDML_CACHE: "off"
  expose: ["8081"]
  networks: [sites]
  healthcheck:
    <<: *checked
    test: [CMD, pdml, health, "http://127.0.0.1:8081/health"]

services:
  proxy:
    <<: *confined
    image: nginx:1.28
    user: nginx
    read_only: true
    tmpfs: [/tmp]
    entrypoint: [nginx]
    command: [-e, stderr, -c, /etc/proxy/nginx.conf]
    stop_signal: SIGQUIT
    volumes:
      - {type: bind, source: ./packaging/compose/proxy, target: /etc/proxy, read_only: true}
      - {type: bind, source: ./packaging/nginx/pdml.conf, target: /etc/nginx/pdml.conf, read_only: true}
    expose: ["8080"]
    # Plain HTTP, so for this machine alone.
    ports: ["127.0.0.1:8080:8080"]
    networks: [front]
    depends_on:
      portal: {condition: service_healthy}
    healthcheck:
      <<: *checked
      test: [CMD, curl, --fail, --silent, --show-error, "http://127.0.0.1:8080/ready"]

  portal:
    <<: *pdml
    deploy:
      replicas: 2
    command:
      - portal
      - --listen=0.0.0.0:8080
      - --config=/etc/pdml/portal.toml
      - --grants=/etc/pdml/grants.json
      - --site=depot-manuals=http://depot-manuals:8081
      - --site-token=depot-manuals=/run/secrets/depot-manuals
      - --site=drawing-vault=http://drawing-vault:8081
      - --site-token=drawing-vault=/run/secrets/drawing-vault
      - --site=fleet=http://fleet:8081
      - --site-token=fleet=/run/secrets/fleet
      - --site=prime-pdm=http://prime-pdm:8081
      - --site-token=prime-pdm=/run/secrets/prime-pdm
      - --site=supply-catalog=http://supply-catalog:8081
      - --site-token=supply-catalog=/run/secrets/supply-catalog
    environment:
      # No other container is on the database's network.
      PDML_DATABASE: postgresql://pdml@database:5432/pdml?sslmode=disable
      PDML_DATABASE_PASSWORD_FILE: /run/secrets/database
    secrets: [database, depot-manuals, drawing-vault, fleet, prime-pdm, supply-catalog]
    volumes:
      - {type: bind, source: ./packaging/compose/portal.toml, target: /etc/pdml/portal.toml, read_only: true}
      - {type: bind, source: ./demo/grants.json, target: /etc/pdml/grants.json, read_only: true}
    expose: ["8080"]
    networks: [front, sites, store]
    # Not on the sites: a portal is needed to say that they are down.
    depends_on:
      database: {condition: service_healthy}
    healthcheck:
      <<: *checked
      test: [CMD, pdml, health, "http://127.0.0.1:8080/ready"]

  database:
    <<: *confined
    image: postgres:17
    user: postgres
    stop_signal: SIGINT
    environment:
      POSTGRES_DB: pdml
      POSTGRES_USER: pdml
      POSTGRES_PASSWORD_FILE: /run/secrets/database
    secrets: [database]
    volumes:
      - {type: volume, source: store, target: /var/lib/postgresql/data}
    expose: ["5432"]
    networks: [store]
    healthcheck:
      <<: *checked
      # By TCP, since the server that the image runs while it makes the database has only a socket.
      test: [CMD, pg_isready, "--dbname=postgresql://pdml@127.0.0.1:5432/pdml"]

  depot-manuals:
    <<: *site
    command: [site, serve, /srv/site, "--listen=0.0.0.0:8081", --token-file=/run/secrets/depot-manuals]
    secrets: [depot-manuals]
    volumes:
      - {type: bind, source: ./demo/depot-manuals, target: /srv/site, read_only: true}

  drawing-vault:
    <<: *site
    command: [site, serve, /srv/site, "--listen=0.0.0.0:8081", --token-file=/run/secrets/drawing-vault]
    secrets: [drawing-vault]
    volumes:
      - {type: bind, source: ./demo/drawing-vault, target: /srv/site, read_only: true}

  fleet:
    <<: *site
    command: [site, serve, /srv/site, "--listen=0.0.0.0:8081", --token-file=/run/secrets/fleet]
    secrets: [fleet]
    volumes:
      - {type: bind, source: ./demo/fleet, target: /srv/site, read_only: true}

  prime-pdm:
    <<: *site
    command: [site, serve, /srv/site, "--listen=0.0.0.0:8081", --token-file=/run/secrets/prime-pdm]
    secrets: [prime-pdm]
    volumes:
      - {type: bind, source: ./demo/prime-pdm, target: /srv/site, read_only: true}

  supply-catalog:
    <<: *site
    command: [site, serve, /srv/site, "--listen=0.0.0.0:8081", --token-file=/run/secrets/supply-catalog]
    secrets: [supply-catalog]
    volumes:
      - {type: bind, source: ./demo/supply-catalog, target: /srv/site, read_only: true}

networks:
  front:
    ipam:
      # trusted_proxies in packaging/compose/portal.toml names it too.
      config: [{subnet: 172.29.80.0/24}]
  sites: {internal: true}
  store: {internal: true}

volumes:
  store:

secrets:
  database: {file: ./secrets/database}
  depot-manuals: {file: ./secrets/depot-manuals}
  drawing-vault: {file: ./secrets/drawing-vault}
  fleet: {file: ./secrets/fleet}
  prime-pdm: {file: ./secrets/prime-pdm}
  supply-catalog: {file: ./secrets/supply-catalog}
