import type { Presenter } from '@tailgrid/report';

export const exposurePresenters: readonly Presenter[] = [];
