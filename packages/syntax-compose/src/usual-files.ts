/** Compose reads the first of these that a folder has. */
export const USUAL_NAMES = ["compose.yaml", "compose.yml", "docker-compose.yml", "docker-compose.yaml"];

/** And over it the first of these, whatever its stem. */
export const USUAL_OVERRIDES = ["compose", "docker-compose"].flatMap((stem) => [
  `${stem}.override.yml`,
  `${stem}.override.yaml`,
]);

/** The files that the environment puts in the place of `.env`, the weakest first, if it does. */
export function dotenvPaths(variable: (name: string) => string | undefined): string[] | undefined {
  const paths = variable("COMPOSE_ENV_FILES");
  if (paths) return paths.split(",").filter(Boolean);
  return /^(1|t|true)$/i.test(variable("COMPOSE_DISABLE_ENV_FILE") ?? "") ? [] : undefined;
}
