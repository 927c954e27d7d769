import { PROFILES, type Profile } from './profiles.js';

function setting(name: string, fallback: number): number {
  const number = Number(process.env[name] ?? fallback);
  if (!Number.isInteger(number) || number < 0) throw new Error(`${name} must be a whole number`);
  return number;
}

/** The profiles and seeds that the environment asks for. */
export function campaign(defaultCases: number): { profiles: [string, Profile][]; seeds: number[]; maxReports: number } {
  const names = process.env.ORACLE_PROFILE?.split(',') ?? Object.keys(PROFILES);
  if (!names.every((name) => name in PROFILES))
    throw new Error(`ORACLE_PROFILE takes ${Object.keys(PROFILES).join(', ')}`);
  const first = setting('ORACLE_SEED', 1);
  return {
    profiles: names.map((name) => [name, PROFILES[name]]),
    seeds: Array.from({ length: setting('ORACLE_CASES', defaultCases) }, (_, i) => first + i),
    maxReports: setting('ORACLE_REPORTS', 3),
  };
}
