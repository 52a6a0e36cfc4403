using System.Text.Json;
using System.Text.Json.Serialization;
using Sketch.Linq;

namespace StreamStats;

/// <summary>Prints results as one JSON object, for programs. Keys are whole, and all that isn't printable ASCII is escaped.</summary>
internal sealed class JsonReport : IReport
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public void Print(string label, Statistics found) => Write(new
    {
        Source = label,
        Count = Of(found.Count),
        Distinct = Of(found.Distinct),
        F2 = Of(found.F2),
        TopKeys = found.HeavyKeys.Select(top => new { top.Key, Count = Of(top.Count) }),
    });

    public void Print(string label, Breakdown breakdown, Slice[] slices) => Write(new
    {
        Source = label,
        Rows = slices.Select(slice => new
        {
            slice.Start,
            slice.End,
            slice.Group,
            Count = Of(new(Estimate.Exact(slice.Count), slice.Distinct.Truth is null ? null : slice.Count)),
            Distinct = Of(slice.Distinct),
        }),
    });

    private static object Of(Figure figure) => new
    {
        figure.Estimate.Value,
        figure.Estimate.LowerBound,
        figure.Estimate.UpperBound,
        figure.Estimate.Confidence,
        figure.Estimate.IsExact,
        TrueValue = figure.Truth,
    };

    private static void Write(object result) => Console.WriteLine(JsonSerializer.Serialize(result, Options));
}
