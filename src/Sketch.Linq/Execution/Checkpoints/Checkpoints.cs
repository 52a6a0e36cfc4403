namespace Sketch.Linq.Execution;

/// <summary>The checked arguments of a <c>Checkpoint</c>.</summary>
/// <param name="ResumeFrom">The bytes of an earlier checkpoint, or null to start afresh.</param>
/// <param name="Save">The user's callback. Only that of an async query can return a task that is pending.</param>
/// <param name="EveryItems">The number of items between two checkpoints, or null if they go by time.</param>
/// <param name="EveryTime">The longest that a change stays unsaved, or null if checkpoints go by items.</param>
internal sealed record Checkpoints<TSource>(
    byte[]? ResumeFrom, Func<QueryCheckpoint<TSource>, Task> Save, long? EveryItems, TimeSpan? EveryTime);
