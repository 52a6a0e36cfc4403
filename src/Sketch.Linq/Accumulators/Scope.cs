namespace Sketch.Linq.Accumulators;

/// <summary>How many accumulators of one measure exist at once.</summary>
internal enum Population
{
    /// <summary>One or a few, so each can afford a sketch as soon as that is faster.</summary>
    Few,

    /// <summary>One for each group, sampled key or step, so each keeps a plain list of keys while that is smaller than a sketch.</summary>
    Many,
}

/// <summary>
/// What an accumulator must know of its container: whether many of them exist at once, and which limit on groups applies.
/// </summary>
/// <param name="Population">Whether few or many accumulators of the measure exist at once.</param>
/// <param name="Groups">The limit of the outermost <c>PerKey</c> around the accumulator, which nested ones share.</param>
/// <param name="LimitsMerges">Whether the limit also holds for groups that a merge brings, as when threads share a source.</param>
internal readonly record struct Scope(Population Population = Population.Few, GroupLimit? Groups = null, bool LimitsMerges = false);
