import type { Presenter } from '@tailgrid/report';

export const surrogatePresenters: readonly Presenter[] = [];
