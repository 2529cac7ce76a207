import type { Environment } from "@propertyhelper/resolve";

/** For each platform in Spring's order, by its relaxed form, how its variables give it away. */
const SIGNS: Record<string, (get: (variable: string) => string | undefined, names: string[]) => unknown> = {
  cloudfoundry: (get) => get("VCAP_APPLICATION") ?? get("VCAP_SERVICES"),
  heroku: (get) => get("DYNO"),
  sap: (get) => get("HC_LANDSCAPE"),
  nomad: (get) => get("NOMAD_ALLOC_ID"),
  kubernetes: (get, names) =>
    names.some((name) => name.endsWith("_SERVICE_HOST") && get(name.replace(/HOST$/, "PORT"))),
  azureappservice: (get) =>
    ["SITE_NAME", "INSTANCE_ID", "RESOURCE_GROUP", "SKU"].every((name) => get(`WEBSITE_${name}`)),
  awsecs: (get) => get("AWS_EXECUTION_ENV")?.startsWith("AWS_ECS"),
};

/** The relaxed form of the platform that Spring would find itself on, for `on-cloud-platform`. */
export function detectPlatform(environment: Environment | undefined): string {
  const names = [...(environment?.delegate.getPropertyNames() ?? [])];
  return (
    Object.keys(SIGNS).find((platform) => SIGNS[platform]?.((name) => environment?.get(name), names)) ??
    "none"
  );
}
