namespace Sketch.Linq.Tests.Surface.Cycle;

/// <summary>It uses the cycle, and is not in it.</summary>
internal interface IBystander : IThird;
