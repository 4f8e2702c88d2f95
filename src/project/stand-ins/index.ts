import { statOf } from '../disk';
import type { Aliases } from '../packages';
import { childOf, foldersUpFrom, normalize } from '../paths';
import { JSX_RUNTIME, REACT } from './react';
import { REACT_REDUX, REDUX_TOOLKIT, ZUSTAND, ZUSTAND_MIDDLEWARE } from './stores';

/**
 * Small declarations for the libraries that hold state, for projects whose dependencies are not installed.
 * Without them, a value that passes through `useState` or a store would be `any`, and its uses would be missed.
 */
const LIBRARIES: readonly { readonly typesIn: string; readonly modules: Readonly<Record<string, string>> }[] =
  [
    {
      typesIn: '@types/react',
      modules: { react: REACT, 'react/jsx-runtime': JSX_RUNTIME, 'react/jsx-dev-runtime': JSX_RUNTIME },
    },
    {
      typesIn: 'zustand',
      modules: { zustand: ZUSTAND, 'zustand/vanilla': ZUSTAND, 'zustand/middleware': ZUSTAND_MIDDLEWARE },
    },
    { typesIn: '@reduxjs/toolkit', modules: { '@reduxjs/toolkit': REDUX_TOOLKIT } },
    { typesIn: 'react-redux', modules: { 'react-redux': REACT_REDUX } },
  ];

/** Nothing is on disk there. The path makes them dependencies, and ends as the real packages' paths do. */
const fileOf = (name: string): string =>
  childOf(normalize('/'), `state-matrix-stand-ins/node_modules/${name}/index.d.ts`);

export function standInTexts(): [file: string, text: string][] {
  return LIBRARIES.flatMap(({ modules }) =>
    Object.entries(modules).map(([name, text]): [string, string] => [fileOf(name), text]),
  );
}

/** Aliases for the libraries that code in some folders cannot reach. */
export function standInsFor(folders: readonly string[]): Aliases {
  const missing = LIBRARIES.filter(({ typesIn }) => !folders.some((folder) => isInstalled(typesIn, folder)));
  return Object.fromEntries(
    missing.flatMap(({ modules }) => Object.keys(modules).map((name) => [name, [fileOf(name)]])),
  );
}

export function isInstalled(name: string, from: string): boolean {
  return [...foldersUpFrom(from)].some((folder) => statOf(childOf(folder, `node_modules/${name}`)));
}
