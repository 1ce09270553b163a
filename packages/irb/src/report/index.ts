import type { Presenter } from '@tailgrid/report';

export const irbPresenters: readonly Presenter[] = [];
