import path from 'node:path';

/** Absolute, with `/`, and on Windows with a lower-case drive letter, as the editor spells it. */
export function normalize(file: string, platform: path.PlatformPath = path): string {
  const absolute = platform.resolve(file);
  if (platform.sep === '/') return absolute;
  return absolute.replaceAll('\\', '/').replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

export function resolveFrom(folder: string, relative: string): string {
  return normalize(path.resolve(folder, relative));
}

/** A root, such as `/`, `c:/` or `//server/share`, is its own folder. */
export function folderOf(file: string): string {
  if (/^\/\/[^/]+\/[^/]+$/.test(file)) return file;
  const folder = file.slice(0, file.lastIndexOf('/'));
  return folder.includes('/') ? folder : `${folder}/`;
}

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** A folder is within itself. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(childOf(folder, ''));
}

/** The folder itself, then each one above it. */
export function* foldersUpFrom(start: string): Generator<string> {
  let folder = start;
  for (; folderOf(folder) !== folder; folder = folderOf(folder)) yield folder;
  yield folder;
}

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);
export const isJavaScript = (file: string): boolean => /\.([cm]?js|jsx)$/.test(file);
export const isComponent = (file: string): boolean => /\.(vue|svelte|astro)$/.test(file);
export const isDeclaration = (file: string): boolean => /\.d\.([cm]?ts|[^./]+\.ts)$/.test(file);
export const isCode = (file: string): boolean =>
  isTypeScript(file) || isJavaScript(file) || isComponent(file);
export const isTestSuite = (file: string): boolean => /\.(test|spec|stories)\.[cm]?[jt]sx?$/.test(file);
export const isConfig = (file: string): boolean => /^[tj]sconfig([.-].*)?\.json$/.test(nameOf(file));
