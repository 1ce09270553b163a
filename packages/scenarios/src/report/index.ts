import type { Presenter } from '@tailgrid/report';

export const scenarioPresenters: readonly Presenter[] = [];
