// A program keeps a project as plain data, and may analyze it long after it was found.
import { dirname } from "node:path";
import type { OpenProject } from "../open-project.js";
import type { Access, Project } from "../project.js";
import { Reader } from "../reader.js";
import { choosesSyntax, claimsInTime, claimsOn } from "./claims.js";
import { type Configured, globFilter, loadConfigured, plainSetup } from "./configured.js";
import { list } from "./listing.js";

/** For each project that was given out, what its search has loaded. */
const found = new WeakMap<Project, OpenProject>();

/** A project as a program gets it. */
export function closed(open: OpenProject): Project {
  const { syntax, folder, files, config, secrets, root } = open;
  const project = { syntax, folder, files, config, secrets, root };
  // A project without a config has nothing that is slow to load, or that runs a user's code.
  if (config !== undefined) found.set(project, open);
  return project;
}

/** Opens a project on its files as they are now. Its syntax is asked anew, as an edit may add a profile. */
export async function reopen(project: Project, access: Access): Promise<OpenProject> {
  const reader = new Reader(project.root, access);
  const open: OpenProject = { ...project, setup: undefined, claims: [], reader, errors: [] };
  try {
    const configured =
      project.config === undefined ? undefined : await configOf(project, project.config, reader);
    const setup = configured ? configured.setup : await plainSetup(reader, project.syntax);
    open.errors = configured?.errors ?? [];
    if (!setup) return open;
    const isOwnSyntax = !configured || choosesSyntax(setup) || project.files.includes(configured.path);
    open.setup = isOwnSyntax ? setup : await setup.withSyntax(project.syntax);
    if (isOwnSyntax) open.variables = configured?.variables;
    if (configured && project.files.includes(configured.path)) {
      const templates = globFilter(configured, configured.config.templates ?? [])(project.files);
      open.claims.push({ home: project.folder, templates });
    }
    for (const folder of open.errors.length ? [] : new Set(project.files.map(dirname)))
      open.claims.push(...claimsOn(project.files, await claimsInTime(list(folder), open.setup, reader)));
  } catch (error) {
    open.errors.push(error);
  }
  return open;
}

/** The config as the search has loaded it, unless its text or the trust in it is another now. */
async function configOf(project: Project, path: string, reader: Reader): Promise<Configured> {
  const { setup, errors = [], variables, reader: earlier } = found.get(project) ?? {};
  const text = await reader.read(path).catch(() => undefined);
  const isSame = earlier?.hasTrustOf(reader, path) && earlier.fileCache.get(path)?.text === text;
  if (!isSame) return loadConfigured(path, reader);
  return { path, config: setup?.config ?? {}, setup, errors: [...errors], variables };
}
