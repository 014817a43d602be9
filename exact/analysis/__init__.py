"""The questions that users ask of the model, answered exactly."""
