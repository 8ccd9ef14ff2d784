import type { Manifest } from '../../bundle/bundle.ts';

/** An app or widget that time is spent in. */
export interface UsageSubject {
  slug: string;
  name: string;
  category: string;
}

export function getUsageCategory({ category, type }: Manifest): string {
  return category || (type === 'app' ? 'Apps' : 'Widgets');
}

/** Time spent in one app or widget within one hour of the local clock. */
export interface UsageSpan extends UsageSubject {
  /** Like 2025-03-31. */
  date: string;
  hour: number;
  seconds: number;
}

export type Goal = {
  id: number;
  scope: 'app' | 'category';
  /** A slug, or a category. */
  subject: string;
  period: 'daily' | 'weekly';
  operator: 'at_least' | 'at_most';
  seconds: number;
};

export interface GoalProgress {
  goal: Goal;
  seconds: number;
  ratio: number;
  met: boolean;
}
