import { parentPort } from 'node:worker_threads';
import { OxowlError } from '../../src/base/errors.js';
import { Pace } from '../../src/base/pace.js';
import type { Job } from '../../src/reasoner/decomposition/job.js';
import { solveJob } from '../../src/reasoner/decomposition/solve-job.js';
import type { JobReply } from './protocol.js';

const REPORT_MILLISECONDS = 200;

/** A pace that tells the calling thread now and then where the search stands. */
function reporting(run: number): Pace {
  let next = 0;
  const pace = new Pace().watchedBy(async () => {
    if (!pace.whereabouts || performance.now() < next) return;
    next = performance.now() + REPORT_MILLISECONDS;
    const { subject, axioms } = pace.whereabouts;
    parentPort?.postMessage({ run, subject, axioms });
  });
  return pace;
}

/** What a worker thread does with a job. */
export default async function work(job: Job & { readonly run: number }): Promise<JobReply> {
  try {
    return { result: await solveJob(job, reporting(job.run)) };
  } catch (error) {
    // An error loses its class and its code on the way to another thread.
    if (error instanceof OxowlError) return { code: error.code, message: error.message };
    throw error;
  }
}
