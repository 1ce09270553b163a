import { ENGINE_VERSION, modelText } from '@tailgrid/engine';
import { type RedisAccess, redisAddressOf } from './address.ts';
import { backlogs } from './backlog.ts';
import { connect, inspectRedis, settingsOf } from './connection.ts';
import { createLogger } from './log.ts';
import { liveMembers, type Member, type Needs, ROLES, type Role, workersFor } from './registry.ts';

export interface Finding {
  /** An error could lose a run, or leave it waiting for ever. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

export interface EngineCensus {
  readonly engineVersion: string;
  readonly services: Record<Role, number>;
  readonly runningRuns: number;
}

export interface Diagnosis {
  /** Whether there is no error among the findings. */
  readonly sound: boolean;
  /** What the server does not tell is absent. */
  readonly redis: { readonly version?: string; readonly evictionPolicy?: string; readonly appendOnly?: boolean };
  readonly engines: EngineCensus[];
  readonly findings: Finding[];
}

const NEARLY_FULL = 0.9;

const error = (message: string): Finding => ({ severity: 'error', message });
const warning = (message: string): Finding => ({ severity: 'warning', message });

/** Looks at a cluster's Redis and services without joining it. */
export async function diagnose(access: RedisAccess): Promise<Diagnosis> {
  const redis = await connect(redisAddressOf(access), 'fail', createLogger('silent'));
  try {
    const setting = await settingsOf(redis);
    const replica = setting('role') === 'slave';
    const [members, runs] = replica ? [[], []] : [await liveMembers(redis), await backlogs(redis)];
    const engines = enginesOf(
      members,
      runs.map(({ engineVersion }) => engineVersion),
    );
    const findings = [
      ...(await inspectRedis(redis)).map(({ message }) => error(message)),
      ...healthFindings(setting),
      ...(replica ? [error('Redis is a replica, and services need its master')] : engineFindings(engines)),
      ...modelFindings(members, runs),
    ];
    const appendOnly = setting('aof_enabled');
    return {
      sound: findings.every(({ severity }) => severity !== 'error'),
      redis: {
        version: setting('redis_version'),
        evictionPolicy: setting('maxmemory_policy'),
        appendOnly: appendOnly === undefined ? undefined : appendOnly === '1',
      },
      engines,
      findings,
    };
  } finally {
    redis.disconnect();
  }
}

export function healthFindings(setting: (name: string) => string | undefined): Finding[] {
  const untold = ['redis_version', 'maxmemory_policy', 'aof_enabled'].filter((name) => setting(name) === undefined);
  const findings = untold.map((name) => warning(`Redis does not tell its ${name}, so that is unchecked`));
  if (setting('aof_last_write_status') === 'err') findings.push(error('Redis cannot write its append-only file'));
  if (setting('rdb_last_bgsave_status') === 'err') findings.push(error('Redis cannot write its snapshot'));
  const [used, most] = [Number(setting('used_memory')), Number(setting('maxmemory'))];
  if (most > 0 && used > NEARLY_FULL * most) {
    const finding = used < most ? warning : error;
    findings.push(finding(`Redis has used ${Math.floor((100 * used) / most)}% of maxmemory, and runs halt at 100%`));
  }
  return findings;
}

function modelFindings(members: readonly Member[], runs: readonly Needs[]): Finding[] {
  const lacking = runs.flatMap((run) =>
    run.model && workersFor(run, members).length === 0 ? modelText(run.model) : [],
  );
  return [...new Set(lacking)].map((model) =>
    error(`no worker has the model ${model}, so its running runs cannot end`),
  );
}

function enginesOf(members: readonly Member[], runVersions: readonly string[]): EngineCensus[] {
  const versions = new Set([...members.map(({ status }) => status.engineVersion), ...runVersions]);
  return [...versions].sort().map((engineVersion) => {
    const count = (role: Role): number =>
      members.filter((member) => member.role === role && member.status.engineVersion === engineVersion).length;
    return {
      engineVersion,
      services: { coordinator: count('coordinator'), worker: count('worker'), aggregator: count('aggregator') },
      runningRuns: runVersions.filter((version) => version === engineVersion).length,
    };
  });
}

export function engineFindings(engines: readonly EngineCensus[]): Finding[] {
  if (engines.length === 0) return [warning('no service is running')];
  const findings = engines.flatMap(({ engineVersion, services, runningRuns }): Finding[] => {
    const lacking = ROLES.filter((role) => services[role] === 0);
    if (lacking.length === 0) return [];
    const lack = `engine version ${engineVersion} has no ${lacking.join(' and no ')}`;
    if (runningRuns > 0) return [error(`${lack}, so its running runs cannot end`)];
    if (services.coordinator === 0) return [warning(`${lack}, so its services are idle`)];
    // With no worker of any version, the cluster may only have been scaled to zero.
    const mismatched = lacking.some((role) => engines.some((other) => other.services[role] > 0));
    return [(mismatched ? error : warning)(`${lack}, so the runs that it accepts would wait`)];
  });
  if (engines.every(({ engineVersion }) => engineVersion !== ENGINE_VERSION)) {
    findings.push(warning(`this command is of engine version ${ENGINE_VERSION}, and no service is`));
  }
  return findings;
}
