import { OxowlError } from '../../src/base/errors.js';
import { Pace } from '../../src/base/pace.js';
import type { Job } from '../../src/reasoner/decomposition/job.js';
import { solveJob } from '../../src/reasoner/decomposition/solve-job.js';
import type { JobReply } from './protocol.js';

/** What a worker thread does with a job. */
export default async function work(job: Job): Promise<JobReply> {
  try {
    return { result: await solveJob(job, new Pace()) };
  } catch (error) {
    // An error loses its class and its code on the way to another thread.
    if (error instanceof OxowlError) return { code: error.code, message: error.message };
    throw error;
  }
}
