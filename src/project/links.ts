import path from 'node:path';
import { realPathOf } from './disk';
import { folderOf, isComponent, isDeclaration, isWithin } from './paths';

/** For each path at which a link shows one of `files` again, that file. */
export function linkedFiles(
  links: readonly string[],
  roots: readonly string[],
  files: ReadonlySet<string>,
): Map<string, string> {
  const linked = new Map<string, string>();
  for (const link of links) {
    const target = spelledInRoots(roots, link);
    if (target === undefined || isWithin(target, link)) continue;
    for (const file of files) if (isWithin(target, file)) linked.set(link + file.slice(target.length), file);
  }
  return linked;
}

/** Where a path really leads, spelled from the root that holds it, which may itself be behind a link. */
export function spelledInRoots(roots: readonly string[], file: string): string | undefined {
  const target = realPathOf(file);
  if (target === undefined) return undefined;
  for (const root of roots) {
    const real = realPathOf(root);
    if (real !== undefined && isWithin(real, target)) return root + target.slice(real.length);
  }
  return undefined;
}

/**
 * The text that the compiler is shown at a link. It does not follow links in relative imports, and would
 * otherwise declare each type twice and miss edits to the real file.
 */
export function forwardTo(file: string, link: string): string {
  if (isComponent(file)) return '';
  const relative = path.posix.relative(folderOf(link), file);
  const specifier = JSON.stringify(
    `./${isDeclaration(file) ? relative.replace(/\.d\.([cm]?)ts$/, '.$1js') : relative}`,
  );
  return `export * from ${specifier};\nexport { default } from ${specifier};\n`;
}
