import { expect, test } from 'vitest';
import { openProject } from '../support/project';

// Each source compiles only if the types flow, since an unused suppression is an error too.
const SOURCES = {
  hooks: `
    import React, { createContext, useContext, useMemo, useReducer, useRef, useState } from 'react';
    interface State { ok: boolean }
    const Context = createContext<State>({ ok: true });
    export function useIt() {
      const [state, setState] = useState<State>({ ok: true });
      const [other, send] = useReducer((last: State, ok: boolean) => ({ ...last, ok }), state);
      send(true);
      // @ts-expect-error
      setState({ ok: 1 });
      // @ts-expect-error
      other.missing;
      // @ts-expect-error
      useContext(Context).missing;
      // @ts-expect-error
      useMemo(() => useRef(state).current, []).missing;
      // @ts-expect-error
      React.useState(state)[0].missing;
    }`,
  components: `
    import * as React from 'react';
    interface Props { ok: boolean; children?: React.ReactNode }
    const Plain: React.FC<Props> = ({ ok }) => (ok ? <b>yes</b> : null);
    const Memo = React.memo(Plain);
    class Old extends React.Component<Props, { open: boolean }> {
      // @ts-expect-error
      close = () => this.setState({ open: 1 });
    }
    export const fine = <><Plain key="a" ok>text</Plain><Old ok /></>;
    // @ts-expect-error
    export const a = <Memo ok="1" />;
    // @ts-expect-error
    export const b = <Old />;`,
  zustand: `
    import { create } from 'zustand';
    import { persist } from 'zustand/middleware';
    interface Store { ok: boolean; fail(): void }
    // @ts-expect-error
    const useIt = create<Store>()(persist((set) => ({ ok: true, fail: () => set({ ok: 1 }) }), { name: 'a' }));
    // @ts-expect-error
    useIt((store) => store.missing);`,
  redux: `
    import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit';
    const initialState: { ok: boolean } = { ok: true };
    const slice = createSlice({ name: 'a', initialState, reducers: {
      set(state, action: PayloadAction<boolean>) { state.ok = action.payload; },
      // @ts-expect-error
      bad(state) { state.missing = 1; },
    } });
    // @ts-expect-error
    slice.actions.set(1);
    // @ts-expect-error
    configureStore({ reducer: { a: slice.reducer } }).getState().a.missing;`,
};

test.for(Object.entries(SOURCES))('%s are typed alike with and without the real package', ([, source]) => {
  for (const noDependencies of [true, false]) {
    const { codebase } = openProject({ 'a.tsx': source }, { noDependencies });
    expect(codebase.errors(codebase.files)).toEqual([]);
  }
});

test.for(['preserve', 'react'])('props are checked where jsx is %s', (jsx) => {
  const { codebase } = openProject(
    { 'a.tsx': SOURCES.components },
    { noDependencies: true, compilerOptions: { jsx } },
  );
  expect(codebase.errors(codebase.files)).toEqual([]);
});

test('an installed package is never hidden', () => {
  const { codebase } = openProject({
    'a.ts': "import { useId } from 'react'; export const id: string = useId();",
  });
  expect(codebase.errors(codebase.files)).toEqual([]);
});
