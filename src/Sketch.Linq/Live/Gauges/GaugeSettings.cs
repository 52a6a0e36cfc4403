using System.Globalization;
using Sketch.Linq.Queries;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Live;

/// <summary>All that decides a gauge's values, but for the hashing of its keys.</summary>
internal sealed record GaugeSettings(TimeWindows Windows, DistinctPlan Plan, int CardinalityLimit, TimeProvider Clock)
{
    public GaugeSettings Checked()
    {
        double bytes = (CardinalityLimit + 2.0) * Windows.Panes * Plan.MaxBytes;

        // No one parameter is at fault: it is the limit, the window and the accuracy together.
        return bytes <= WindowSize.MaxBytes ? this : throw new ArgumentOutOfRangeException(paramName: null, string.Create(
            CultureInfo.InvariantCulture,
            $"{CardinalityLimit:N0} tag sets with {Windows.Panes:N0} steps each can grow to {MemoryLimit.Describe(bytes)}, and the limit " +
            $"is {MemoryLimit.Describe(WindowSize.MaxBytes)}. Lower CardinalityLimit, or use a coarser accuracy or a longer step."));
    }
}
