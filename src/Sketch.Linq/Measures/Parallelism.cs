namespace Sketch.Linq.Measures;

/// <summary>How many threads may share an array or a list to compute a measure.</summary>
/// <param name="MaxThreads">The limit, or null if any number will do, which leaves the choice to the measures zipped with this one.</param>
internal readonly record struct Parallelism(int? MaxThreads)
{
    /// <summary>For a measure that is the same in any order of the items, and has no option that asks for threads.</summary>
    public static Parallelism Any => new(MaxThreads: null);

    /// <summary>For a measure that depends on the order of the items, or can't be merged.</summary>
    public static Parallelism OneThread => new(1);

    /// <summary>The threads to use. That is one unless an option asks for more.</summary>
    public int Threads => MaxThreads ?? 1;

    public Parallelism And(Parallelism other) => other.MaxThreads is null || MaxThreads < other.MaxThreads ? this : other;
}
