//! Python's functions as the solver's plug-ins.
//!
//! Each runs on the calling thread while its worker waits, and the other workers go on. The
//! functions here are those of `spanwright._plugins`, which has put the caller's own into the
//! solver's terms.

mod layout;
mod rows;
mod view;

use std::sync::{Arc, mpsc};

use pyo3::prelude::*;
use spanwright::plugins::{Branch, Plugins};
use spanwright::{Network, Result};

use self::layout::Layout;
use self::view::Subject;
pub(crate) use self::view::View;
use crate::buffers::copied;
use crate::watch::Caller;

/// A function with its name.
type Named = (String, Py<PyAny>);

/// A `spanwright._plugins.Adapted`.
#[derive(FromPyObject)]
pub(crate) struct Adapted<'py> {
    lazy: Vec<Named>,
    cuts: Vec<Named>,
    branching: Vec<Named>,
    heuristic: Vec<Named>,
    bound: Vec<Named>,
    node_order: Vec<Named>,
    known_optimum: Option<Bound<'py, PyAny>>,
    /// How messages write a variable.
    label: Option<Py<PyAny>>,
}

/// A function that makes the [`Adapted`] for a network, and what it must be told of that: nothing,
/// or whether its variables are sites.
#[derive(FromPyObject)]
pub(crate) struct ForNetwork(Py<PyAny>, Option<bool>);

impl ForNetwork {
    pub(crate) fn plugins(self, network: &Network, caller: &Caller) -> Result<Plugins> {
        let Self(adapt, are_sites) = self;
        let layout = are_sites.map(|are_sites| Layout::of(network, are_sites)).transpose()?;
        Adapted::made_by(adapt, layout, caller)
    }
}

impl Adapted<'_> {
    /// The plug-ins that `adapt` makes for `layout`.
    pub(crate) fn made_by(
        adapt: Py<PyAny>,
        layout: impl for<'py> IntoPyObject<'py> + Send + 'static,
        caller: &Caller,
    ) -> Result<Plugins> {
        let own = caller.clone();
        caller
            .call(move |py| adapt.bind(py).call1((layout,))?.extract::<Adapted>()?.plugins(&own))
            .wait()
    }

    fn plugins(self, caller: &Caller) -> PyResult<Plugins> {
        let mut all = Plugins::new();
        let callbacks = |list: Vec<Named>| {
            let callback =
                |function| Callback { function: Arc::new(function), caller: caller.clone() };
            list.into_iter().map(move |(name, function)| (name, callback(function)))
        };
        for (name, own) in callbacks(self.lazy) {
            all = all.lazy(&name, move |point| Ok(own.show(Subject::Point(point), rows::rows)?));
        }
        for (name, own) in callbacks(self.cuts) {
            all = all.cuts(&name, move |point| Ok(own.show(Subject::Point(point), rows::cuts)?));
        }
        for (name, own) in callbacks(self.branching) {
            all = all.branching(&name, move |node| Ok(own.show(Subject::Node(node), branch)?));
        }
        for (name, own) in callbacks(self.heuristic) {
            all = all.heuristic(&name, move |point| Ok(own.show(Subject::Point(point), solution)?));
        }
        for (name, own) in callbacks(self.bound) {
            all = all.bound(&name, move |node| Ok(own.show(Subject::Node(node), |b| b.extract())?));
        }
        for (name, own) in callbacks(self.node_order) {
            all = all.node_order(&name, move |node| {
                let (function, standing) =
                    (own.function.clone(), (node.bound, node.estimate, node.depth));
                Ok(own.caller.call(move |py| function.call1(py, standing)?.extract(py)).wait()?)
            });
        }
        if let Some(label) = self.label {
            let (label, caller) = (Arc::new(label), caller.clone());
            all = all.variable_names(move |variable| {
                let label = label.clone();
                let text = caller.call(move |py| label.call1(py, (variable,))?.extract(py));
                text.wait().unwrap_or_default()
            });
        }
        Ok(match self.known_optimum {
            Some(values) => all.known_optimum(copied(&values)?),
            None => all,
        })
    }
}

struct Callback {
    function: Arc<Py<PyAny>>,
    caller: Caller,
}

impl Callback {
    /// Calls the function with a view of `subject`, and answers its questions until it returns.
    fn show<T: Send + 'static>(
        &self,
        mut subject: Subject<'_, '_>,
        read: fn(&Bound<'_, PyAny>) -> PyResult<T>,
    ) -> Result<T> {
        let (sender, questions) = mpsc::channel();
        let (function, view) = (self.function.clone(), View::new(&subject, sender));
        let call = self.caller.call(move |py| {
            let view = Bound::new(py, view)?;
            let returned = function.bind(py).call1((&view,)).and_then(|own| read(&own));
            view.get().close();
            returned
        });
        for question in questions {
            question(&mut subject);
        }
        call.wait()
    }
}

fn branch(returned: &Bound<'_, PyAny>) -> PyResult<Option<Branch>> {
    if let Ok(variable) = returned.extract::<Option<usize>>() {
        return Ok(variable.map(Branch::Variable));
    }
    let children = returned.try_iter()?.map(|child| rows::rows(&child?));
    Ok(Some(Branch::Children(children.collect::<PyResult<_>>()?)))
}

fn solution(returned: &Bound<'_, PyAny>) -> PyResult<Option<Vec<f64>>> {
    (!returned.is_none()).then(|| copied(returned)).transpose()
}
