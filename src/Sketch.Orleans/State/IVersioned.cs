namespace Sketch.Orleans.State;

/// <summary>The root of a stored record. Its aliases, ids and property names, and those of its parts, never change.</summary>
internal interface IVersioned
{
    /// <summary>The version of whatever release 1.1 could have written.</summary>
    const int First = 1;

    /// <summary>The version of the definition and the shards of a name that holds summaries.</summary>
    const int Summaries = 2;

    /// <summary>The newest version that this release reads. Add one for any change that an older release would misread or drop.</summary>
    const int Latest = Summaries;

    int Version { get; }
}
