import type { Presenter } from '@tailgrid/report';

export const sensitivityPresenters: readonly Presenter[] = [];
