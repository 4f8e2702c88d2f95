import type { ReactNode } from 'react';
import type { Progress } from '../../src/engine/requests';
import type { PlanDigest, ScanState } from '../../src/extension/shared/protocol';
import { counted, invalidStates, progressText } from '../../src/extension/shared/words';
import { host, run, spotOf } from '../host';

import { Button, ProgressRing } from '../toolkit';
import { Outcome } from './Migration';
import { Banner, Code, Icon, Sentence, Words } from './parts';

export function Empty({ scan }: { scan: ScanState }): ReactNode {
  return (
    <div className="screen">
      <h1>Find the states that your types allow and your code never means.</h1>
      <p>
        Click the lens above a type, or run <strong>Analyze State Type</strong> with the cursor on one.
      </p>
      {scan.kind === 'running' ? (
        <Waiting text={progressText(scan.progress, 'Scanning')} onCancel={() => run('cancelScan')} />
      ) : (
        <Button onClick={() => run('scanWorkspace')}>Scan Workspace</Button>
      )}
      <Button appearance="secondary" onClick={() => run('newStateType')}>
        New State Type
      </Button>
      {scan.kind === 'done' && (
        <>
          <h2>
            {scan.count > 0
              ? `Start here (${counted(scan.count, 'finding')})`
              : 'No type allows an invalid state'}
          </h2>
          <ul className="findings">
            {scan.best.map((finding, index) => (
              <li key={index}>
                <button onClick={() => host.send({ type: 'analyze', spot: spotOf(finding.place) })}>
                  {finding.worth.leaks > 0 ? (
                    <Icon name="warning" tone="leak" />
                  ) : (
                    <Icon name="symbol-interface" />
                  )}
                  <span>
                    <Words name={finding.name} /> <span className="muted">{invalidStates(finding)}</span>
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </>
      )}
    </div>
  );
}

export function Loading({ progress }: { progress?: Progress }): ReactNode {
  return (
    <div className="screen late">
      <Waiting text={progressText(progress, 'Analyzing')} onCancel={() => run('close')} />
    </div>
  );
}

function Waiting({ text, onCancel }: { text: string; onCancel: () => void }): ReactNode {
  return (
    <div className="status">
      <ProgressRing label="Working" />
      <span>
        {text}{' '}
        <button className="link" onClick={onCancel}>
          Cancel
        </button>
      </span>
    </div>
  );
}

export function Failed({ message }: { message: string }): ReactNode {
  return (
    <div className="screen">
      <Banner tone="error">
        <Sentence text={message} />
      </Banner>
      <Button onClick={() => run('refresh')}>Try Again</Button>
      <Button appearance="secondary" onClick={() => run('showLog')}>
        Show Log
      </Button>
    </div>
  );
}

export function Migrated({ name, plan }: { name: string; plan: PlanDigest }): ReactNode {
  return (
    <div className="screen">
      <h1 className="status" aria-live="polite">
        <Icon name="pass-filled" tone="valid" />{' '}
        <span>{plan.toMove ? `Generated a sum type for ${name}` : `Migrated ${name}`}</span>
      </h1>
      {!plan.toMove && <Code text={plan.union} />}
      <div>
        <Outcome plan={plan} />
      </div>
      <p className="hint">
        {plan.files.length > 1
          ? 'One Undo in any of these files reverts them all.'
          : 'One Undo in this file reverts it.'}
      </p>
      <Button appearance="secondary" onClick={() => run('close')}>
        Done
      </Button>
    </div>
  );
}
