import type { SourceFile } from 'typescript/ast';
import { createFileSystemLayer } from 'typescript/fs';
import type { API, Project as Loaded, Snapshot } from 'typescript/sync';

export interface Changes {
  /** Laid over the disk, and over earlier texts. */
  readonly texts: ReadonlyMap<string, string>;
  /** Files that the compiler reads from the disk itself. */
  readonly changed?: string[];
  readonly created?: string[];
  readonly deleted?: string[];
}

/** The compiler's programs for one version of the code. Each is loaded when it is first asked for. */
export class Programs {
  private readonly loaded = new Map<string, Loaded>();
  /** Loading a project makes a snapshot. The earlier ones stay, since their checkers have been handed out. */
  private readonly earlier: Snapshot[] = [];

  private constructor(private latest: Snapshot) {}

  /** `texts` are laid over the disk. */
  static start(api: API, texts: ReadonlyMap<string, string>): Programs {
    return new Programs(api.createSnapshot({ fileSystem: createFileSystemLayer([...texts]) }));
  }

  /** The next version, which reuses all that the changes leave alone. */
  with({ texts, changed = [], created = [], deleted = [] }: Changes): Programs {
    const isNew = new Set(created);
    return new Programs(
      this.latest.update({
        fileSystem: createFileSystemLayer([...texts], { removedPaths: deleted }),
        fileNotifications: {
          changed: [...changed, ...texts.keys()].filter((file) => !isNew.has(file)),
          created,
          deleted,
        },
        closeProjects: deleted.filter(
          (file) => file.endsWith('.json') && this.latest.getConfiguredProject(file),
        ),
      }),
    );
  }

  has(config: string): boolean {
    return this.loaded.has(config);
  }

  holding(ast: SourceFile): Loaded | undefined {
    return [...this.loaded.values()].find(({ program }) => program.getSourceFile(ast.fileName) === ast);
  }

  load(config: string): Loaded {
    const known = this.loaded.get(config);
    if (known) return known;
    let loaded = this.latest.getConfiguredProject(config);
    if (!loaded || loaded.dirty) {
      const next = this.latest.update(loaded ? { ensurePrograms: [loaded.id] } : { openProjects: [config] });
      this.earlier.push(this.latest);
      this.latest = next;
      loaded = next.getConfiguredProject(config);
    }
    if (!loaded) throw new Error(`The compiler did not load ${config}.`);
    this.loaded.set(config, loaded);
    return loaded;
  }

  dispose(): void {
    for (const snapshot of [...this.earlier.splice(0), this.latest]) snapshot.dispose();
  }
}
