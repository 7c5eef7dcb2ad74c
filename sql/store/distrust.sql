-- While a query is planned to learn which files to check, nothing that those files say may drop one from the plan.
SET disabled_optimizers = 'statistics_propagation,row_group_pruner';
