namespace Sketch.Linq.Sliding;

/// <summary>Slides by subtraction. There is one total. Each step keeps what it added, and takes that out as it leaves.</summary>
/// <remarks><typeparamref name="TAdded"/> is what a step added, in the smallest form that can be subtracted.</remarks>
internal abstract class SubtractingSlider<TState, TAdded> : Slider<TState>, IHasTotal<TState>
{
    private SlidingList<(long Step, TAdded Added)> _steps = new();

    public abstract TState Total { get; }

    protected abstract SketchCodec<TState> Codec { get; }

    protected ReadOnlySpan<(long Step, TAdded Added)> Steps => _steps.Items;

    public sealed override void Push(long step, TState state) => Push(step, Extract(state));

    public override void DropBefore(long step)
    {
        int gone = 0;
        for (ReadOnlySpan<(long Step, TAdded Added)> steps = Steps; gone < steps.Length && steps[gone].Step < step; gone++)
        {
            Subtract(steps[gone].Step, in steps[gone].Added);
        }

        if (gone > 0)
        {
            _steps.RemoveFirst(gone);
        }
    }

    public sealed override void CopyTo(TState total, long firstStep)
    {
        if (Steps is [var first, ..] && first.Step >= firstStep)
        {
            Merge(total, Total);
            return;
        }

        foreach (ref readonly (long Step, TAdded Added) entry in Steps)
        {
            if (entry.Step >= firstStep)
            {
                Merge(total, Restore(in entry.Added));
            }
        }
    }

    public sealed override void Write(StateWriter writer)
    {
        SketchCodec<TState> codec = Codec;
        writer.Number(Steps.Length);
        foreach (ref readonly (long Step, TAdded Added) entry in Steps)
        {
            writer.Step(entry.Step);
            codec.Write(writer, Restore(in entry.Added));
        }
    }

    public sealed override void Load(ref StateReader reader)
    {
        SketchCodec<TState> codec = Codec;
        for (long count = reader.Length("number of steps"), step = StepNumber.None; count > 0; count--)
        {
            step = reader.Step(after: step);
            TState state = codec.Read(ref reader.Bytes);
            StateReader.RequireNoOverflow(StateReader.StepsOverflow, () => Push(step, state));
        }
    }

    public void Push(long step, in TAdded added)
    {
        Add(step, in added);
        _steps.Add((step, added));
    }

    /// <summary>Copies out of a step's state what we must keep of it.</summary>
    protected abstract TAdded Extract(TState state);

    /// <summary>Gives a state like the one that <see cref="Extract"/> was given. The caller doesn't change it.</summary>
    protected abstract TState Restore(in TAdded added);

    protected abstract void Add(long step, in TAdded added);

    protected abstract void Subtract(long step, in TAdded added);

    protected abstract void Merge(TState total, TState other);
}
