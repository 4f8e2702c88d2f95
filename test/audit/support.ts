import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { audit } from '../../src/audit/audit';
import { openWorkspace } from '../../src/project/workspace';
import { writeProject } from '../support/project';

const DAY = 24 * 60 * 60 * 1000;

/** A real repository that goes when the test ends. A file that is given as `null` is deleted. */
export function repository(files, options = {}) {
  const folder = writeProject({}, { noDependencies: true, ...options });
  const git = (args, env = {}) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: folder.root,
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1', ...env },
    }).trim();
  const commit = (message, changes, daysAgo = 1) => {
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) fs.rmSync(folder.path(name));
      else folder.write({ [name]: text });
    }
    const date = new Date(Date.now() - daysAgo * DAY).toISOString();
    git(['add', '-A']);
    git(['commit', '-q', '--allow-empty', '-m', message], {
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
    });
    return git(['rev-parse', 'HEAD']);
  };
  git(['init', '-q']);
  commit('Start', files, 400);
  return { ...folder, git, commit, audit: (params = {}) => auditOf(folder.root, params) };
}

export function auditOf(root, params = {}) {
  const workspace = openWorkspace({ roots: [root] });
  try {
    return audit(workspace, { path: root, ...params }, () => {});
  } finally {
    workspace.dispose();
  }
}

/** The two versions of a source in which `«old→new»` marks what the fix changes. */
export function versionsOf(source) {
  const change = /«([^→]*)→([^»]*)»/g;
  return [source.replace(change, '$1'), source.replace(change, '$2')];
}

/** Audits one commit that changes some files, each written as for `versionsOf`. */
export function auditFix(message, files, options) {
  const side = (at) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, versionsOf(text)[at]]));
  const repo = repository(side(0), options);
  repo.commit(message, side(1));
  return repo.audit();
}

/** `kind name [marks] TScode`, for each finding. */
export function summaryOf({ findings }) {
  return findings.map(({ kind, name, marks, fixes: [{ proof }] }) =>
    [kind, name, ...marks.map((mark) => `[${mark}]`), ...(proof ? [`TS${proof.code}`] : [])].join(' '),
  );
}
