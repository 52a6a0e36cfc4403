namespace Sketch.Linq.Storage;

/// <summary>The tags of a stored state's optional sections. A state that has any of them is written as version 2.</summary>
internal enum Extra
{
    /// <summary>The shape, and the outline of a measure that has names.</summary>
    Names = 1,

    /// <summary>Each partition's offset and time.</summary>
    Partitions = 2,

    /// <summary>The steps whose items a new part of the measure has not seen.</summary>
    UnseenSteps = 3,

    /// <summary>It has no bytes. It says that each window with a slider has that slider's own form after its two stacks.</summary>
    Sliders = 4,
}
