namespace Sketch.Linq.Tests.Surface.Cycle;

/// <summary>This link is only the argument of a generic type.</summary>
internal sealed class Second
{
    public List<IThird[]>? Items { get; set; }
}
