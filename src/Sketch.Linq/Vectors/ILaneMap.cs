namespace Sketch.Linq.Vectors;

/// <summary>A function from 64 bits to 64 bits that <see cref="LaneLoop"/> can apply to a block.</summary>
internal interface ILaneMap
{
    /// <summary>Maps each lane. The two parameters are the same in every lane and for the whole block.</summary>
    static abstract TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes>;
}

/// <summary>Leaves values as they are, for a loop that only filters.</summary>
internal readonly struct Unchanged : ILaneMap
{
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes> => value;
}

/// <summary>Adds the first parameter.</summary>
internal readonly struct Plus : ILaneMap
{
    public static TLanes Apply<TLanes>(TLanes value, TLanes first, TLanes second)
        where TLanes : struct, ILanes<TLanes> => value + first;
}
