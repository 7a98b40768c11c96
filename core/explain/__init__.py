"""Pictures of the stages that ran."""
