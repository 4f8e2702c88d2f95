import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { API } from 'typescript/sync';

/** Starts the native compiler. It is never allowed to run code from the workspace. */
export function startCompiler(cwd: string): API {
  return new API({ cwd, tsserverPath: compilerPath(), runExternalCode: false });
}

export function isAlive(api: API): boolean {
  try {
    api.parseCommandLine([]);
    return true;
  } catch {
    return false;
  }
}

export function stopCompiler(api: API): void {
  try {
    api.close();
  } catch {
    // It cannot take leave of a compiler that has died.
  }
}

/** A .vsix has the binary beside the bundle. Elsewhere it is in the platform package that `typescript` installs. */
export function compilerPath(): string {
  const name = process.platform === 'win32' ? 'tsc.exe' : 'tsc';
  const packaged = fileURLToPath(new URL(`compiler/${name}`, import.meta.url));
  if (fs.existsSync(packaged)) return runnable(packaged);
  const platformPackage = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const { createRequire } = process.getBuiltinModule('node:module');
    const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
    return createRequire(typescript)
      .resolve(`${platformPackage}/package.json`)
      .replace(/package\.json$/, `lib/${name}`);
  } catch (cause) {
    throw new Error(`The compiler for this platform, ${platformPackage}, is not installed.`, { cause });
  }
}

/** An archive that was made on Windows has no permission bits. */
function runnable(file: string): string {
  try {
    fs.accessSync(file, fs.constants.X_OK);
  } catch {
    fs.chmodSync(file, 0o755);
  }
  return file;
}
