import { packageExtension, scratchFolder } from '../../scripts/host/run.mjs';
import { startServer } from '../../scripts/host/server.mjs';

/** One server for the whole run, with the packaged extension installed as a user would install it. */
export default async function setup(project) {
  const scratch = scratchFolder();
  const vsix = packageExtension(scratch);
  const server = await startServer({ vsix });
  project.provide('scratch', scratch);
  project.provide('vsix', vsix);
  project.provide('origin', server.origin);
  return () => server.stop();
}
