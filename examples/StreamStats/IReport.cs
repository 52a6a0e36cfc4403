using Sketch.Linq;

namespace StreamStats;

/// <summary>An estimate, and the true value if it was asked for.</summary>
internal readonly record struct Figure(Estimate Estimate, double? Truth);

/// <summary>A way to print results.</summary>
internal interface IReport
{
    void Print(string label, Statistics found);

    void Print(string label, Breakdown breakdown, Slice[] slices);
}
