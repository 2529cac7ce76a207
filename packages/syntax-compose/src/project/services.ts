import { suggest } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import { type ComposeDocument, itemsOf, membersOf, type Node, type Scalar, scalarOf } from "./document.js";
import { errorAt, nameOf, type Reference } from "./files.js";
import { merge, passOn, type Service, type Site, serviceOf } from "./service.js";
import { fill, layered, readInTurn, scopeOf, seeing } from "./variables.js";

/** Compose files that are filled with the same variables. An included project that has a `.env` of its own is another. */
export interface Part {
  composeFiles: Set<string>;
  /** The lines of its own `.env` files and its includers', the weakest first. */
  lines: readonly Setting[];
}

/** Where a Compose file is read. */
interface Loading extends Site {
  part: Part;
  /** The files and services that have led here. */
  trail: readonly string[];
}

/** Includes that repeat one another could otherwise load a few files without end. */
const MOST_INCLUDES = 2000;

const REMOTE = /^([a-z]{2,}:\/\/|git@|github\.com\/)/;

/** Merges Compose files into services, through `include` and `extends`. */
export class ServiceLoader {
  readonly parts: Part[];
  readonly #top: Loading;
  #includes = 0;

  constructor(site: Site, lines: readonly Setting[]) {
    this.#top = { ...site, part: { composeFiles: new Set(), lines }, trail: [] };
    this.parts = [this.#top.part];
  }

  /** The services of some files, of which each overrides those before it. */
  async load(references: readonly Reference[], outer = this.#top): Promise<Map<string, Service>> {
    const services = new Map<string, Service>();
    for (const reference of references) {
      const loading = this.#enter(reference.file, reference.namedBy, outer);
      if (!loading) continue;
      for (const document of await this.#documentsOf(reference, loading)) {
        for (const name of services.keys())
          if (document.replaces("services") || document.replaces("services", name)) services.delete(name);
        for (const [name, service] of await this.#servicesOf(document, reference.file, loading))
          services.set(name, merge(services.get(name), service, name, document));
      }
    }
    for (const [name, service] of services)
      if (!service.isMap) services.set(name, passOn(service, outer.variables));
    return services;
  }

  async #servicesOf(
    document: ComposeDocument,
    file: string,
    loading: Loading,
  ): Promise<Map<string, Service>> {
    const included = new Map<string, Service>();
    for (const entry of itemsOf(membersOf(document.root).get("include"))) {
      for (const [name, service] of await this.#include(entry, loading)) {
        const first = included.get(name);
        included.set(name, first ? merge(service, first, name, document) : service);
      }
    }
    const services = new Map(included);
    for (const name of writtenIn(document).keys())
      services.set(
        String(name),
        (await this.#extended(String(name), { document, file, included }, loading)) as Service,
      );
    return services;
  }

  async #include(entry: Node, loading: Loading): Promise<Map<string, Service>> {
    const { files, folder, variables, part } = loading;
    const named = (node: Node | undefined): Scalar[] => itemsOf(node).flatMap((it) => scalarOf(it) ?? []);
    const placed = (path: Scalar): Reference => files.reference(path, folder, variables);
    const members = membersOf(entry);
    const paths = named(members.get("path") ?? scalarOf(entry));
    const references = paths.filter((path) => isLocal(path, loading)).map(placed);
    if (!references[0]) return new Map();
    if (++this.#includes > MOST_INCLUDES)
      throw errorAt(
        paths[0],
        "LIMIT",
        `The project is over the limit of ${MOST_INCLUDES} includes; include each file once.`,
      );

    const [directory] = named(members.get("project_directory")).map(placed);
    const home = directory?.file ?? files.folderOf(references[0].file);
    const envFiles = named(members.get("env_file")).map(placed);
    const usual = { file: files.disk.resolve(home, ".env"), isOptional: true };
    const isNew = ({ file }: Reference): boolean => !part.lines.some((line) => line.file === file);
    const lines = readInTurn(
      await files.linesOf((envFiles.length ? envFiles : [usual]).filter(isNew)),
      variables,
    );
    if (!lines.length) return this.load(references, { ...loading, folder: home });
    const own: Part = { composeFiles: new Set(), lines: [...lines, ...part.lines] };
    this.parts.push(own);
    return this.load(references, {
      ...loading,
      folder: home,
      variables: layered(variables, scopeOf(lines)),
      part: own,
    });
  }

  /** A service of a document, over the one that it extends. */
  async #extended(name: string, within: Within, loading: Loading): Promise<Service | undefined> {
    const { document, file, included } = within;
    const node = writtenIn(document).get(name);
    if (!node) return included?.get(name);
    const own = merge(included?.get(name), serviceOf(node, loading), name, document);
    const base = membersOf(node).get("extends");
    const baseName = scalarOf(base, "service");
    const next = baseName && this.#enter(`${file}:${name}`, baseName, loading);
    if (!next) return own;
    return merge(
      await this.#base(baseName, scalarOf(membersOf(base).get("file")), within, next),
      own,
      name,
      document,
    );
  }

  async #base(
    namedBy: Scalar,
    path: Scalar | undefined,
    within: Within,
    loading: Loading,
  ): Promise<Service | undefined> {
    const { files, folder, variables } = loading;
    const { text: name, isWhole } = fill(seeing(namedBy, variables));
    let base: Service | undefined;
    if (path) {
      const reference = files.reference(path, folder, variables);
      const { file } = reference;
      const documents = isLocal(path, loading) ? await this.#documentsOf(reference, loading) : [];
      if (!documents.length) return undefined;
      const document = documents.findLast((it) => writtenIn(it).has(name));
      base =
        document &&
        (await this.#extended(name, { document, file }, { ...loading, folder: files.folderOf(file) }));
    } else base = await this.#extended(name, within, loading);
    if (base) return base;
    const meant = path ? undefined : suggest(name, [...writtenIn(within.document).keys()].map(String));
    const reason = `The service ${namedBy.value} is not in ${path ? "that" : "this"} file; ${meant ? `did you mean ${meant}?` : "correct its name."}`;
    files.report(errorAt(namedBy, "SYNTAX", reason), isWhole ? "error" : "need");
    return undefined;
  }

  async #documentsOf(reference: Reference, { files, part }: Loading): Promise<ComposeDocument[]> {
    const documents = await files.documentsOf(reference);
    if (documents || files.brokenFiles.includes(reference.file)) part.composeFiles.add(reference.file);
    return documents ?? [];
  }

  /** Goes one step further, unless that closes a cycle. */
  #enter(step: string, namedBy: Setting | undefined, loading: Loading): Loading | undefined {
    const { trail, files } = loading;
    const { depth } = files.limits;
    if (trail.length > depth)
      throw errorAt(
        namedBy,
        "LIMIT",
        `Includes and extends are nested beyond the depth limit of ${depth}; raise limits.depth if they are meant to be.`,
      );
    if (!trail.includes(step)) return { ...loading, trail: [...trail, step] };
    const cycle = [...trail.slice(trail.indexOf(step)), step].map(nameOf).join(" -> ");
    files.report(
      errorAt(namedBy, "CIRCULAR", `This closes the cycle ${cycle}; remove one of its steps.`),
      "error",
    );
    return undefined;
  }
}

/** The document in which a service's name counts, and the services that its includes give. */
interface Within {
  document: ComposeDocument;
  file: string;
  included?: ReadonlyMap<string, Service>;
}

const writtenIn = ({ root }: ComposeDocument) => membersOf(membersOf(root).get("services"));

function isLocal(path: Scalar, { files, variables }: Site): boolean {
  if (!REMOTE.test(fill(seeing(path, variables)).text)) return true;
  const reason =
    "This file is remote and is not fetched, so its services and variables are left out; name a copy to have them.";
  files.report(errorAt(path, "IMPORT", reason), "warning");
  return false;
}
