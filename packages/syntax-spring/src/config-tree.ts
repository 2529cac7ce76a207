import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { fitsProfiles, readText } from "@propertyhelper/property-files";
import type { Setting, SettingSource, SourceContext } from "@propertyhelper/resolve";
import { type Application, applicationIn } from "./application.js";
import { Binder } from "./binder.js";
import { detectPlatform } from "./cloud.js";
import { type Document, flatten, itemsOf } from "./document.js";
import { checkListsHaveNoGaps } from "./gaps.js";
import { importedFiles } from "./imports.js";
import type { Layers } from "./layers.js";
import { withListsReplaced } from "./lists.js";
import { type Bases, type FoundFile, filesOf, rootOf, workingFolders } from "./locations.js";
import { relaxedForm } from "./names.js";
import { ACTIVE, checkChoosesNoProfiles, chooseProfiles } from "./profiles.js";
import { parseApplicationJson, readFile } from "./read-file.js";

/** Loads documents as Spring does: first all that needs no profile, which decides the profiles, and then the rest. */
export class ConfigTree {
  /** `undefined` in the first round. */
  profiles: string[] | undefined;
  /** What the files in a folder are called. */
  configNames = ["application"];
  /** The real paths of the files that have been read. Spring reads none twice, which also ends a circle of imports. */
  readonly #loaded = new Set<string>();
  readonly #context: SourceContext;
  readonly #binder: Binder;
  /** The strongest first. */
  readonly #roots: Document[] = [];
  /** By the folder that was named for each. */
  readonly #applications = new Map<string, Application>();

  constructor(context: SourceContext) {
    this.#context = context;
    this.#binder = new Binder(context, () => this.#active());
  }

  async load(sources: readonly SettingSource[]): Promise<void> {
    const { cwd, onWarning } = this.#context;
    const bases = { beside: cwd, classpath: [cwd], working: [cwd] };
    await this.#addCommandLine(sources, bases);
    for (const source of sources) {
      if ("settings" in source)
        this.#addRoot({ settings: source.settings.filter(({ user }) => !user).reverse(), bases });
      else if ("folder" in source) await this.#addFolder(source.folder);
      else {
        const root = rootOf(source.file);
        const working = [cwd, ...workingFolders(root, cwd)];
        const documents = await this.#read(source, { ...bases, classpath: [root], working });
        for (const document of documents) this.#roots.push(document);
      }
    }
    for (const root of this.#roots) await this.#visit(root);

    const areNeeded = flatten(this.#roots).some(
      (it) => it.isActive === undefined || it.candidates || it.locations?.length,
    );
    this.profiles = await chooseProfiles(this.#active(), this.#binder, this.#context, areNeeded);
    for (const root of this.#roots) await this.#visit(root);

    for (const [folder, { groups }] of this.#applications) {
      const reason = `This folder holds no ${this.configNames.join(" or ")}.properties or .yml; name the one that does, such as src/main/resources.`;
      if (!filesOf(groups.flat(), this.profiles).length)
        onWarning(new PropertyError("IO", reason, { file: folder }));
    }
  }

  /** The documents that count. It warns of their lists. */
  layers(): Layers {
    const documents = this.#active();
    const layers = withListsReplaced(documents, this.#context.environment);
    checkListsHaveNoGaps(documents, layers, this.#context);
    return layers;
  }

  hasLoaded(file: string): boolean {
    return this.#loaded.has(realPathOf(file));
  }

  #active(): Document[] {
    return flatten(this.#roots).filter(({ isActive }) => isActive);
  }

  #addRoot(document: Omit<Document, "imports">): void {
    this.#roots.push({ locations: [], ...document, isActive: true, imports: [] });
    this.#binder.forget();
  }

  /** Adds the application that a folder stands for, unless the folder is a part of an earlier one. */
  async #addFolder(folder: string): Promise<void> {
    const { cwd, helper, textOf, fileCache } = this.#context;
    for (const { classpath, outside } of this.#applications.values())
      if (classpath.includes(folder) || (outside && folder === join(outside, "config"))) return;
    const read = (file: string): Promise<string> =>
      readText(file, { limits: helper.limits, textOf, fileCache }).then(
        ({ text }) => text,
        () => "",
      );
    const application = await applicationIn(folder, this.configNames, read);
    this.#applications.set(folder, application);
    const classpath = [...new Set([...application.classpath, folder])];
    const bases = { beside: folder, classpath, working: workingFolders(folder, cwd) };
    for (const candidates of application.groups) this.#addRoot({ settings: [], candidates, bases });
  }

  /** Adds what beats the environment, and what that and the environment import. */
  async #addCommandLine(sources: readonly SettingSource[], bases: Bases): Promise<void> {
    const { profiles, profilesPlace, onWarning } = this.#context;
    const binder = this.#binder;
    const settings = sources.flatMap((it) =>
      "settings" in it ? it.settings.filter(({ user }) => user) : [],
    );
    const active = { name: ACTIVE, value: profiles?.join() };
    if (profiles?.length && !profilesPlace) settings.push({ ...active, user: true, label: "--profile" });
    this.#addRoot({ settings, bases, isAboveEnvironment: true });
    const json = binder.raw("spring.application.json");
    if (json)
      this.#addRoot({
        ...(await parseApplicationJson(String(json), this.#context)),
        bases,
        isAboveEnvironment: true,
      });
    // A config's profiles lose to the call and the environment, and beat every file.
    if (profilesPlace)
      this.#addRoot({ settings: [{ ...active, file: profilesPlace.file, line: profilesPlace.line }], bases });

    const itemsAt = (...keys: string[]) => binder.items(keys.map((key) => ({ value: binder.rawList(key) })));
    const names = await itemsAt("spring.config.name");
    if (names.length) this.configNames = names.map(({ text }) => text);
    this.#addRoot({
      settings: [],
      bases,
      locations: await itemsAt("spring.config.additional-location", "spring.config.import"),
    });
    const reason = "spring.config.location is not evaluated; name its files or folders with -p.";
    if (binder.raw("spring.config.location")) onWarning(new PropertyError("CAVEAT", reason));
  }

  /** The documents of a file, the strongest first. */
  async #read(found: FoundFile, bases: Bases): Promise<Document[]> {
    const { file, profile } = found;
    const documents: Document[] = [];
    for (const parsed of await readFile(found, this.#context)) {
      const settings = parsed.entries.map((entry): Setting => ({ ...entry, file }));
      const document: Document = {
        settings,
        parsed,
        file,
        bases: { ...bases, beside: dirname(file) },
        imports: [],
      };
      const conditions = [ON_PROFILE, ON_PLATFORM].map((key) => itemsOf(document, key));
      if (profile !== undefined || conditions[0]?.length) checkChoosesNoProfiles(document, this.#context);
      if (!conditions.flat().length) document.isActive = true;
      documents.push({ ...document, isForProfile: profile !== undefined });
    }
    this.#binder.forget();
    return documents.reverse();
  }

  /** Decides whether a document counts, as far as that is known in this round, and loads what it imports. */
  async #visit(document: Document): Promise<void> {
    if (document.file) this.#loaded.add(realPathOf(document.file));
    if (document.isActive === undefined) {
      document.isActive = await this.#fits(document);
      if (document.isActive) this.#binder.forget();
    }
    if (!document.isActive) return;
    for (const earlier of document.imports) await this.#visit(earlier);

    const movedUp = document.imports.flatMap(takeProfileDocuments);
    const added: Document[] = [];
    for (const found of (await this.#filesFor(document)).reverse()) {
      if (this.hasLoaded(found.file)) continue;
      this.#loaded.add(realPathOf(found.file));
      for (const it of await this.#read(found, document.bases)) added.push(it);
    }
    document.imports = [...movedUp, ...added, ...document.imports];
    if (added.length) this.#binder.forget();
    for (const it of added) await this.#visit(it);
  }

  /** The files that a document imports in this round, the weakest first. */
  async #filesFor(document: Document): Promise<FoundFile[]> {
    const { candidates, bases } = document;
    if (candidates) return filesOf(candidates, this.profiles ?? []);
    document.locations ??= await this.#binder.items(itemsOf(document, "spring.config.import"));
    return document.locations.flatMap((item) => importedFiles(item, bases, this, this.#context));
  }

  /** Whether a document's conditions hold, or `undefined` if that depends on profiles which are not known yet. */
  async #fits(document: Document): Promise<boolean | undefined> {
    const binder = this.#binder;
    const [platform] = await binder.items(itemsOf(document, ON_PLATFORM));
    if (platform) {
      const actual = binder.raw("spring.main.cloud-platform") ?? detectPlatform(this.#context.environment);
      if (relaxedForm(platform.text) !== relaxedForm(String(actual))) return false;
    }
    const expressions = await binder.items(itemsOf(document, ON_PROFILE));
    if (expressions.length && !this.profiles) return undefined;
    try {
      return fitsProfiles(
        expressions.map(({ text, line = 0 }) => ({ value: text, line })),
        this.profiles ?? [],
      );
    } catch (error) {
      throw error instanceof PropertyError ? error.with({ file: document.file }) : error;
    }
  }
}

const ON_PROFILE = "spring.config.activate.onprofile";
const ON_PLATFORM = "spring.config.activate.oncloudplatform";

/** Spring ranks the profile's file of an import above the profile's file of the importer. */
function takeProfileDocuments(importer: Document): Document[] {
  const taken = importer.imports.filter(({ isForProfile }) => isForProfile);
  importer.imports = importer.imports.filter(({ isForProfile }) => !isForProfile);
  return taken.map((document) => ({ ...document, isForProfile: false }));
}

/** A pipe has no real path. */
function realPathOf(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
