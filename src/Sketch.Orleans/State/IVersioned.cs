namespace Sketch.Orleans.State;

/// <summary>The root of a stored record. Its aliases, ids and property names, and those of its parts, never change.</summary>
internal interface IVersioned
{
    /// <summary>Raise this for any change that an older release would misread, or do harm by dropping.</summary>
    const int Current = 1;

    int Version { get; }
}
