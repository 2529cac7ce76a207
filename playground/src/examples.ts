import type { Field } from "./state.js";

/** The cases in the menu, as the parameters of their links. The page opens on the first. */
export const EXAMPLES: Record<string, Partial<Record<Field | "enabled" | "use", string>>> = {
  "Docker Compose": {
    syntax: "compose",
    template: [
      "services:",
      "  web:",
      "    image: $IMAGE:${TAG:-latest}",
      '    ports: ["${PORT:?set a port}:80"]',
      "    command: echo $$HOME $GREETING",
    ].join("\n"),
    format: "env",
    properties: "REGISTRY=ghcr.example.org\nIMAGE=$REGISTRY/shop\nPORT=8080\nGREETING=hello",
    explain: "IMAGE",
  },
  "nginx with envsubst": {
    syntax: "envsubst",
    only: "PORT, UPSTREAM",
    template: [
      "server {",
      "  listen ${PORT};",
      "  location / {",
      "    proxy_pass $UPSTREAM;",
      "    proxy_set_header Host $host;",
      "  }",
      "}",
    ].join("\n"),
    format: "env",
    properties: "PORT=80\nUPSTREAM=http://app:3000",
    explain: "UPSTREAM",
  },
  ".env file": {
    syntax: "dotenv",
    template: "$DATABASE_URL",
    format: "env",
    properties: [
      "DB_HOST=localhost",
      "DB_PASSWORD='k$9' # single quotes are literal",
      "DATABASE_URL=postgres://${DB_USER:-shop}:$DB_PASSWORD@$DB_HOST/shop",
    ].join("\n"),
    explain: "DATABASE_URL",
  },
  Filters: {
    syntax: "dotenv",
    use: "evaluator-filters",
    template: 'postgres://shop:${DB_PASSWORD | urlencode}@db/shop\nRegion: ${REGION | default: "eu" | upper}',
    format: "env",
    properties: "DB_PASSWORD='p@ss/w#rd'",
    explain: "DB_PASSWORD",
  },
  Spring: {
    syntax: "spring",
    template: "Listening on ${app.url}, in ${app.region:eu-west}",
    format: "yaml",
    properties: "server:\n  port: ${PORT:8080}\napp:\n  url: http://localhost:${server.port}/",
    explain: "app.url",
  },
  Ant: {
    syntax: "ant",
    template: "Packing ${jar}, at a cost of $$0.",
    properties: "jar=shop-${version}.jar\nversion=3.1.4",
    explain: "jar",
  },
  "Ant with more delegates": {
    enabled: "expander-default,expander-nested,evaluator-stringops",
    onUnset: "",
    template: "Packing ${jar} for ${host.${stage}}, at a cost of $$0.\nThe major version is ${version%%.*}.",
    properties: "version=3.1.4\njar=shop-${version}.jar\nstage=prod\nhost.prod=db1.example.org",
    explain: "jar",
  },
  "{{ braces }} with JSON": {
    syntax: "braces",
    template: "Hi {{ user.name }},\n\nyour {{ items.0 | upper }} ships by {{ carrier:-post }}.",
    format: "json",
    properties: '{\n  "user": { "name": "Ada" },\n  "items": ["oolong", "teapot"]\n}',
    explain: "user.name",
  },
  ":name in a route": {
    enabled: "expander-delimited",
    open: ":",
    close: "",
    template: "https://example.org:8080/users/:id/posts/:post",
    format: "json",
    properties: '{ "id": 7, "post": "hello" }',
    explain: "id",
  },
};
