namespace Sketch.Linq.Tests.Surface.Cycle;

/// <summary>With the other folders here, a cycle for the layer test to find. This link is only in the body of a lambda.</summary>
internal static class First
{
    public static Func<object> Factory() => () => new Second();
}
