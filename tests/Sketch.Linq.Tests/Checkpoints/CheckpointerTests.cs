using Sketch.Linq.Execution;

namespace Sketch.Linq.Tests.Checkpoints;

public class CheckpointerTests
{
    private readonly List<(long Items, string Last)> _saved = [];

    [Fact]
    public async Task Nothing_is_saved_before_the_first_item_or_without_a_change()
    {
        Checkpointer<string> checkpointer = New(everyItems: 2, everyTime: null);
        checkpointer.NoteChange();
        await checkpointer.SaveAsync();
        (checkpointer.State, checkpointer.Capture()).Should().Be((SaveState.NothingRead, null));

        checkpointer.NoteItem("a");
        (checkpointer.State, checkpointer.IsDue).Should().Be((SaveState.Unsaved, false));
        checkpointer.NoteItem("b");
        checkpointer.IsDue.Should().BeTrue();
        await checkpointer.SaveAsync();
        await checkpointer.SaveAsync();
        (checkpointer.State, checkpointer.IsDue).Should().Be((SaveState.Saved, false));
        _saved.Should().Equal((2, "b"));
    }

    [Fact]
    public void A_period_counts_from_the_first_change_that_is_unsaved()
    {
        Checkpointer<string> checkpointer = New(everyItems: null, TimeSpan.FromSeconds(5));
        foreach (int second in new[] { 100, 104 })
        {
            checkpointer.Advance(TimeSpan.FromSeconds(second));
            checkpointer.NoteItem("a");
        }

        (checkpointer.Due, checkpointer.IsDue).Should().Be((TimeSpan.FromSeconds(105), false));
        checkpointer.Advance(checkpointer.Due);
        checkpointer.IsDue.Should().BeTrue();
    }

    [Fact]
    public async Task A_save_that_fails_is_the_last()
    {
        Checkpointer<string> checkpointer = New(everyItems: 1, everyTime: null);
        checkpointer.NoteItem("fails");
        await Assert.ThrowsAsync<IOException>(checkpointer.SaveAsync);
        checkpointer.NoteItem("b");
        await checkpointer.SaveAsync();
        (checkpointer.State, _saved.Count).Should().Be((SaveState.Closed, 0));
    }

    private Checkpointer<string> New(long? everyItems, TimeSpan? everyTime) =>
        new(new(null, Save, everyItems, everyTime), (items, last) => new([], items, last, new Dictionary<int, long>()));

    private Task Save(QueryCheckpoint<string> checkpoint)
    {
        _saved.Add(checkpoint.LastItem == "fails" ? throw new IOException() : (checkpoint.Items, checkpoint.LastItem));
        return Task.CompletedTask;
    }
}
