import { PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import type { Setting, SettingSource, SourceContext } from "@propertyhelper/resolve";
import { nameOf, ProjectFiles } from "./files.js";
import { loadProject, type Project } from "./project.js";
import { containerOf } from "./service.js";
import { startIn } from "./start.js";
import { hasNoValue, ranked, scopeOf } from "./variables.js";

const NOTHING_TO_PASS_ON =
  "only passes on the variable of that name, which is unset; set it in .env or the environment";

/** The variables of a service's container, and as hidden settings those of the project that it does not get. */
export async function readService(
  name: string,
  sources: readonly SettingSource[],
  { helper, cwd, disk, environment, read, onWarning }: SourceContext,
): Promise<Setting[]> {
  const files = new ProjectFiles(disk, helper.limits, (error, level) => {
    if (level !== "warning") throw error;
    onWarning(error);
  });
  const given: Setting[][] = [];
  for (const source of sources) if (!("folder" in source)) given.push(await read(source));
  const composeFile = given
    .flat()
    .find(({ name, file }) => name.startsWith("services.") && /\.ya?ml$/.test(file ?? ""))?.file;
  if (composeFile) {
    const reason = `${nameOf(composeFile)} is a Compose file, and gives no variables; name all such files in COMPOSE_FILE, as in -DCOMPOSE_FILE=compose.yaml:${nameOf(composeFile)}.`;
    throw new PropertyError("USAGE", reason);
  }
  // Once taken, a variable reaches the container only through the project's files.
  const variables = [...(environment?.delegate.getPropertyNames() ?? [])].flatMap(
    (it) => environment?.take(it) ?? [],
  );
  const folder = sources.find((it) => "folder" in it)?.folder ?? cwd;
  const project = await loadProject(await startIn(folder, given.flat(), variables, files), files);
  const service = project.services.get(name);
  if (!service) throw unknownService(name, project);

  const settings = await containerOf(service, project.variables, files);
  const last = scopeOf(settings);
  const removerOf = (it: Setting): Setting | undefined => last(it.name).find(hasNoValue);
  const valued = ranked(settings.filter((it) => !hasNoValue(it)));
  const withValue = scopeOf(valued);
  const unseen = [
    ...given.flat().filter(({ user }) => user),
    ...variables,
    ...project.parts.flatMap(({ lines }) => ranked(lines)),
  ];
  return [
    ...valued.filter((it) => !removerOf(it)),
    ...[...valued.filter(removerOf), ...unseen].map((it) => ({
      ...it,
      user: false,
      hidden: whyNotGiven(it, name, removerOf(it)),
    })),
    ...settings
      .filter((it) => removerOf(it) === it && !withValue(it.name).length)
      .map((it) => ({ ...it, hidden: NOTHING_TO_PASS_ON })),
    ...[...project.services].flatMap(([other, { environment }]) =>
      other === name
        ? []
        : environment
            .filter((it) => !hasNoValue(it))
            .map((it) => ({ ...it, hidden: `for the service ${other} only` })),
    ),
  ];
}

function whyNotGiven({ name }: Setting, service: string, remover: Setting | undefined): string {
  if (!remover)
    return `the service ${service} does not get it; to pass it on, add "${name}: \${${name}}" to its environment`;
  const place = `${nameOf(remover.file ?? "")}:${remover.line}`;
  return `${place} names it with no value, which removes it; delete that line, or set ${name} in .env`;
}

function unknownService(name: string, { services, parts }: Project): PropertyError {
  if (!parts[0]?.composeFiles.size)
    return new PropertyError(
      "USAGE",
      "There is no Compose file in this folder or above it; name one in COMPOSE_FILE.",
    );
  const meant = suggest(name, services.keys());
  const advice = meant ? `did you mean ${meant}?` : `it has ${[...services.keys()].join(", ") || "none"}.`;
  return new PropertyError("USAGE", `The project has no service "${name}"; ${advice}`);
}
