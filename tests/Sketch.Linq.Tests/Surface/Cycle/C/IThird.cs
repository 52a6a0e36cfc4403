namespace Sketch.Linq.Tests.Surface.Cycle;

/// <summary>This link is only a call.</summary>
internal interface IThird
{
    object Make() => First.Factory()();
}
