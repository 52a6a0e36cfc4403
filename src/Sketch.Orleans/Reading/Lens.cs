namespace Sketch.Orleans.Reading;

/// <summary>How a read turns a name's tallies into its answer.</summary>
/// <param name="Kind">The measure, if the name must hold summaries.</param>
/// <param name="Require">Refuses a name that holds something else.</param>
/// <param name="Read">Gives the answer from any number of tallies.</param>
internal sealed record Lens<T>(SummaryKind? Kind, Action<string, Definition> Require, Func<Definition, IEnumerable<Tally>, T> Read);

/// <summary>Makes the lenses for reading an estimate, a sketch or a measure.</summary>
[SuppressMessage("Usage", "CA2208", Justification = "It names the public methods' parameters.")]
internal static class Lens
{
    public static Lens<Estimate> OfEstimate { get; } = OfSum(static sum => sum.Read());

    public static Lens<T> OfSum<T>(Func<Tally, T> read) => new(
        null,
        static (name, definition) =>
        {
            if (definition.HoldsSummaries())
            {
                throw new ArgumentException(
                    $"'{name}' holds {definition.DescribeMeasure()}. Pass that measure to ReadAsync or ReadSeriesAsync.", nameof(name));
            }
        },
        (definition, tallies) => read(definition.Nothing().Plus(tallies)));

    public static Lens<TValue> Of<TSource, TValue>(Measure<TSource, TValue> measure)
    {
        return new(SummaryKind.Of(measure), Require, (_, tallies) => SummaryKind.Merge(measure, Tally.SummariesOf(tallies)).Value);

        void Require(string name, Definition definition)
        {
            if (!definition.HoldsSummaries())
            {
                throw new ArgumentException(
                    $"'{name}' was not published with Measure, and holds {definition.DescribeMeasure()}. Read it without a measure.",
                    nameof(measure));
            }

            try
            {
                SummaryKind.RequireToLoad(measure, definition.EmptySketch);
            }
            catch (InvalidDataException error)
            {
                throw new ArgumentException($"'{name}' holds another measure. {error.Message}", nameof(measure), error);
            }
        }
    }
}
