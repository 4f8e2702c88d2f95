import { useEffect, useReducer, type ReactNode } from 'react';
import { EMPTY_DRAFT, type Draft } from '../../src/extension/shared/draft';
import type { PlanState, ScanState, Screen, ToView } from '../../src/extension/shared/protocol';
import { host } from '../host';
import { Explorer } from './Explorer';
import { Empty, Failed, Loading, Migrated } from './Screens';

interface State {
  /** None until the extension has answered. */
  readonly screen?: Screen;
  readonly draft: Draft;
  readonly plan: PlanState;
  readonly scan: ScanState;
}

const INITIAL: State = { draft: EMPTY_DRAFT, plan: { kind: 'planning' }, scan: { kind: 'idle' } };

export function App(): ReactNode {
  const [{ screen, draft, plan, scan }, dispatch] = useReducer(reduce, INITIAL);
  useEffect(() => {
    const stop = host.receive(dispatch);
    host.send({ type: 'ready' });
    return stop;
  }, []);

  switch (screen?.kind) {
    case undefined:
      return null;
    case 'empty':
      return <Empty scan={scan} />;
    case 'loading':
      return <Loading progress={screen.progress} />;
    case 'failed':
      return <Failed message={screen.message} />;
    case 'migrated':
      return <Migrated name={screen.name} plan={screen.plan} />;
    case 'matrix': {
      const onDraft = (next: Draft): void => {
        dispatch({ type: 'draft', draft: next });
        host.send({ type: 'draft', key: screen.key, draft: next });
      };
      const { file } = screen.report.analysis.place;
      const subject = `${file} ${screen.report.analysis.name}`;
      return <Explorer key={subject} screen={screen} draft={draft} plan={plan} onDraft={onDraft} />;
    }
  }
}

function reduce(state: State, message: ToView): State {
  switch (message.type) {
    case 'screen': {
      const [old, { screen }] = [state.screen, message];
      // A newer report of the same matrix may have crossed a tick on its way here.
      const same = old?.kind === 'matrix' && screen.kind === 'matrix' && old.key === screen.key;
      return { ...state, screen, draft: same ? state.draft : message.draft };
    }
    case 'draft':
      return { ...state, draft: message.draft };
    case 'plan':
      return { ...state, plan: message.plan };
    case 'scan':
      return { ...state, scan: message.scan };
    case 'cursor':
      return state;
  }
}
