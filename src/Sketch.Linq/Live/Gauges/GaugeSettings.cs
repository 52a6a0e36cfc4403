using System.Globalization;
using Sketch.Linq.Calendars;
using Sketch.Linq.Sketches.Distinct;
using Sketch.Linq.Statistics;

namespace Sketch.Linq.Live;

/// <summary>Every setting that affects a gauge's values, except for how its keys are hashed.</summary>
internal sealed record GaugeSettings(TimeWindows Windows, DistinctPlan Plan, int CardinalityLimit, TimeProvider Clock)
{
    /// <summary>The series without tags and the overflow series come on top of the limit.</summary>
    public int MostSeries => int.CreateSaturating(CardinalityLimit + 2L);

    public GaugeSettings Checked()
    {
        double bytes = (double)MostSeries * Windows.Steps * Plan.MaxBytes;

        // No one parameter is at fault: it is the limit, the window and the accuracy together.
        return bytes <= WindowSize.MaxBytes ? this : throw new ArgumentOutOfRangeException(paramName: null, string.Create(
            CultureInfo.InvariantCulture,
            $"{CardinalityLimit:N0} tag sets with {Windows.Steps:N0} steps each can grow to {MemoryLimit.Describe(bytes)}, and the limit " +
            $"is {MemoryLimit.Describe(WindowSize.MaxBytes)}. Lower CardinalityLimit, or use a coarser accuracy or a longer step."));
    }
}
