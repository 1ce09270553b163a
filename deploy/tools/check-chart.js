import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { ScaledObject } from '@kubernetes-models/keda/keda.sh/v1alpha1';
import { PodMonitor, PrometheusRule } from '@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1';
import { Deployment } from 'kubernetes-models/apps/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { Service } from 'kubernetes-models/v1';
import { FEWEST, FULLEST, fromHere, podsOf, render } from './render.js';

const MODELS = { Deployment, PodDisruptionBudget, PodMonitor, PrometheusRule, ScaledObject, Service };

const [fewest, fullest] = [FEWEST, FULLEST].map(render);
const ofKind = (manifests, wanted) => manifests.filter(({ kind }) => kind === wanted);
const [scaler] = ofKind(fullest, 'ScaledObject');

test('every manifest fits the schema of its kind', () => {
  assert.deepEqual(new Set(fullest.map(({ kind }) => kind)), new Set(Object.keys(MODELS)));
  for (const manifest of [...fewest, ...fullest]) {
    const model = MODELS[manifest.kind];
    assert.equal(manifest.apiVersion, model.apiVersion);
    new model(manifest).validate();
  }
});

test('the chart refuses to render without an image, Redis or tokens', () => {
  for (const flag of FEWEST) {
    const [, setting] = flag.split('=');
    assert.throws(() => render(FEWEST.filter((other) => other !== flag)), new RegExp(`${setting} must name`));
  }
});

test('each selector finds the pods that it is meant for', () => {
  const selected = ({ spec: { selector } }) =>
    ofKind(fullest, 'Deployment')
      .map(({ spec }) => spec.template.metadata.labels)
      .filter((labels) => Object.entries(selector.matchLabels ?? selector).every(([key, is]) => labels[key] === is))
      .map((labels) => labels['app.kubernetes.io/component']);
  for (const manifest of ['Deployment', 'PodDisruptionBudget', 'Service'].flatMap((kind) => ofKind(fullest, kind))) {
    assert.deepEqual(selected(manifest), [manifest.metadata.name.replace('grid-', '')]);
  }
  assert.equal(selected(ofKind(fullest, 'PodMonitor')[0]).length, 3);
});

test('a pod outlives its drain, has each file that its flags name, and no secret that they do not', () => {
  for (const { terminationGracePeriodSeconds, containers, volumes } of Object.values(podsOf(fullest))) {
    const [{ args, volumeMounts }] = containers;
    assert.ok(args.includes('--drain=100s') && terminationGracePeriodSeconds > 110);
    const folders = new Set(args.flatMap((arg) => /=(\/.*)\//.exec(arg)?.[1] ?? []));
    assert.deepEqual(new Set(volumeMounts.map(({ mountPath }) => mountPath)), folders);
    assert.deepEqual(...[volumes, volumeMounts].map((list) => list.map(({ name }) => name)));
  }
  assert.equal(podsOf(fullest).worker.volumes.length, 1);
});

test("with KEDA, the number of workers is KEDA's alone", () => {
  const replicasIn = (manifests) =>
    ofKind(manifests, 'Deployment').find(({ metadata }) => metadata.name === scaler.spec.scaleTargetRef.name).spec
      .replicas;
  assert.deepEqual([fewest, fullest].map(replicasIn), [2, undefined]);
  assert.equal(scaler.spec.triggers[0].metadata.threshold, '120');
});

test('every query of the scaler and the dashboard is valid PromQL', () => {
  const { panels } = JSON.parse(readFileSync(fromHere('../dashboard.json'), 'utf8'));
  const queries = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr.replace(/\$__\w+/g, '5m')));
  const rules = [...queries, scaler.spec.triggers[0].metadata.query].map((expr, i) => ({ record: `query${i}`, expr }));
  const input = JSON.stringify({ groups: [{ name: 'queries', rules }] });
  // The standard input that Node gives a child is a socket, which cannot be opened by name.
  const verdict = execFileSync('sh', ['-c', 'cat | promtool check rules /dev/stdin'], { input, encoding: 'utf8' });
  assert.match(verdict, new RegExp(`SUCCESS: ${rules.length} rules found`));
});
